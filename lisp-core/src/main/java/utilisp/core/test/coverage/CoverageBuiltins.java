package utilisp.core.test.coverage;

import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** What the rest of the system does for {@link Coverage}. Unless that is on, it is nothing. */
@Chapter("Test programs")
public final class CoverageBuiltins {
  static final int COUNT = Codes.builtinNumber("coverage:count");

  private CoverageBuiltins() {}

  @Builtin(
      name = "coverage:count",
      args = "node",
      hidden = true,
      help = "Counts an evaluation that the interpreter does not see.")
  public static int count(Vm vm, int node) {
    Coverage coverage = of(vm);
    if (coverage != null) {
      coverage.count(vm.check.fixnum(node));
    }
    return Word.NIL;
  }

  /** The lambda expression that {@code compile} is to translate for this one. It may run Lisp. */
  public static int toCompile(Vm vm, int lambda) {
    Coverage coverage = of(vm);
    return coverage == null ? lambda : new CountingCopy(vm, coverage).ofLambda(lambda);
  }

  private static @Nullable Coverage of(Vm vm) {
    return vm.parts.get(Coverage.class);
  }
}
