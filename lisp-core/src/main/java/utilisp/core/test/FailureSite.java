package utilisp.core.test;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.source.Call;
import utilisp.core.source.CallTrace;
import utilisp.core.source.Span;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Vm;

/**
 * Where in the source a test is at one moment.
 *
 * @param place the innermost form in progress whose place is known
 * @param caller the test's own form that has called the function in which that lies, if any
 */
record FailureSite(@Nullable SourcePlace place, @Nullable SourcePlace caller) {
  /** Looks at the stack, on which the test's own cells start at {@code base}. */
  static FailureSite now(Vm vm, int base) {
    CallTrace trace = new CallTrace(vm);
    Span innermost = trace.place();
    Span caller = null;
    for (Call call : trace.calls()) {
      caller = call.place() == null ? caller : call.place();
      if (call.cell() < base) {
        break;
      }
    }
    return new FailureSite(
        innermost == null ? vm.place : innermost.start(), caller == null ? null : caller.start());
  }

  TestFailure failure(boolean isError, String summary, List<String> details) {
    TestFailure failure = new TestFailure(place, isError, summary, details);
    if (place == null || caller == null || caller.equals(place)) {
      return failure;
    }
    boolean sameFile = caller.file().equals(place.file());
    return failure.with(List.of("called from " + (sameFile ? "line " + caller.line() : caller)));
  }
}
