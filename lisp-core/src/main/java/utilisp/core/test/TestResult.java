package utilisp.core.test;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.SourcePlace;

/** What became of one test, as text that outlives its Lisp. */
public record TestResult(
    String name, @Nullable SourcePlace place, long nanos, List<Failure> failures) {
  /**
   * One thing that went wrong.
   *
   * @param isError whether it cut the test short, as opposed to a check that did not hold
   * @param summary one line
   * @param details further lines
   */
  public record Failure(
      @Nullable SourcePlace place, boolean isError, String summary, List<String> details) {
    Failure with(String detail) {
      List<String> more = new ArrayList<>(details);
      more.add(detail);
      return new Failure(place, isError, summary, more);
    }
  }

  public boolean passed() {
    return failures.isEmpty();
  }

  /** Each failure, starting with its file and line. Every line ends in a newline. */
  public String report() {
    StringBuilder text = new StringBuilder();
    for (Failure failure : failures) {
      text.append(failure.place() == null ? "" : failure.place() + ": ");
      text.append(failure.isError() ? "ERROR in " : "FAIL in ").append(name).append(": ");
      text.append(failure.summary()).append('\n');
      failure.details().forEach(line -> text.append("    ").append(line).append('\n'));
    }
    return text.toString();
  }
}
