package utilisp.core.library;

import utilisp.core.macro.Template;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** The public side of {@code lib/system/trace.l}. */
@Chapter("Tracing")
public final class Tracing {
  private static final String FILE = "trace.l";

  private Tracing() {}

  @Builtin(
      name = "trace",
      args = "name...",
      help = "Has each function or macro show its arguments and its result.",
      macro = true)
  public static int trace(Vm vm, Args args) {
    int function = Library.function(vm, FILE, "trace-names");
    return new Template(vm)
        .open()
        .add(function)
        .quote(args.get(0))
        .add(Word.T)
        .add(isAttended(vm))
        .close()
        .build();
  }

  @Builtin(
      name = "trace-when",
      args = "test name...",
      help = "Like trace, for the calls in which the test is true.",
      macro = true)
  public static int traceWhen(Vm vm, Args args) {
    int function = Library.function(vm, FILE, "trace-names");
    int forms = vm.check.cons(args.get(0));
    return new Template(vm)
        .open()
        .add(function)
        .quote(vm.heap.cdr(forms))
        .quote(vm.heap.car(forms))
        .add(isAttended(vm))
        .close()
        .build();
  }

  @Builtin(
      name = "untrace",
      args = "name...",
      help = "Ends the tracing of the names.",
      macro = true)
  public static int untrace(Vm vm, Args args) {
    int function = Library.function(vm, FILE, "untrace-names");
    return new Template(vm).open().add(function).quote(args.get(0)).close().build();
  }

  private static int isAttended(Vm vm) {
    return Word.bool(TopLevel.of(vm).isAttended());
  }
}
