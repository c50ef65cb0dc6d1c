package utilisp.core.library;

import utilisp.core.macro.Template;
import utilisp.core.source.SourceMap;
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
    int function = Library.function(vm, FILE, "trace-one");
    return tracing(vm, function, args.get(0), Word.T);
  }

  @Builtin(
      name = "trace-when",
      args = "test name...",
      help = "Like trace, for the calls in which the test is true.",
      macro = true)
  public static int traceWhen(Vm vm, Args args) {
    int function = Library.function(vm, FILE, "trace-one");
    int forms = vm.check.cons(args.get(0));
    return tracing(vm, function, vm.heap.cdr(forms), vm.heap.car(forms));
  }

  @Builtin(
      name = "untrace",
      args = "name...",
      help = "Ends the tracing of the names.",
      macro = true)
  public static int untrace(Vm vm, Args args) {
    int function = Library.function(vm, FILE, "untrace-one");
    Template form = new Template(vm).open().add(vm.codes.builtinNamed("append"));
    for (int rest = args.get(0); vm.heap.isCons(rest); rest = vm.heap.cdr(rest)) {
      form.open().add(function).quote(vm.heap.car(rest)).add(isAttended(vm)).close();
    }
    return form.close().build();
  }

  @Builtin(
      name = "trace:keep-place",
      args = "traced original",
      help = "Lets help and coverage find the text of a traced definition.",
      hidden = true)
  public static int keepPlace(Vm vm, int traced, int original) {
    SourceMap.of(vm).noteStandIn(traced, original);
    return traced;
  }

  /** The form itself calls {@code getd}, so a bad name fails in the program, not in the library. */
  private static int tracing(Vm vm, int function, int names, int test) {
    Template form = new Template(vm).open().add(vm.codes.builtinNamed("append"));
    for (int rest = names; vm.heap.isCons(rest); rest = vm.heap.cdr(rest)) {
      int name = vm.heap.car(rest);
      form.open().add(function).quote(name);
      form.open().add(vm.codes.builtinNamed("getd")).quote(name).close();
      form.quote(test).add(isAttended(vm)).close();
    }
    return form.close().build();
  }

  private static int isAttended(Vm vm) {
    return Word.bool(TopLevel.of(vm).isAttended());
  }
}
