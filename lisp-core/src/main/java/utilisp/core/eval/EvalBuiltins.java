package utilisp.core.eval;

import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** The functions that evaluate, call and exit. */
@Chapter("Evaluation and control")
public final class EvalBuiltins {
  private EvalBuiltins() {}

  @Builtin(name = "eval", args = "form", help = "The form's value under the present bindings.")
  public static int eval(Vm vm, int form) {
    return vm.interpreter.eval(form, vm.roots.top);
  }

  @Builtin(name = "funcall", args = "fn arg...", help = "Calls fn on the arguments.")
  public static int funcall(Vm vm, Args args) {
    int frame = vm.beginCall(args.get(0));
    for (int i = 1; i < args.count(); i++) {
      vm.heap.push(args.get(i));
    }
    return vm.tryFinishCall(frame);
  }

  @Builtin(name = "apply", args = "fn list", help = "Calls fn on the elements of the list.")
  public static int apply(Vm vm, int function, int list) {
    Heap heap = vm.heap;
    int frame = vm.beginCall(function);
    for (; heap.isCons(list); list = heap.cdr(list)) {
      heap.push(heap.car(list));
    }
    return vm.tryFinishCall(frame);
  }

  @Builtin(
      name = "return",
      args = "value...",
      help = "Ends the innermost prog with the last value.")
  public static int returnFromProg(Vm vm, Args args) {
    return vm.exits.returnFromProg(lastFrom(0, args));
  }

  @Builtin(name = "exit", args = "value...", help = "Ends the innermost loop with the last value.")
  public static int exit(Vm vm, Args args) {
    return vm.exits.exitLoop(lastFrom(0, args));
  }

  @Builtin(
      name = "throw",
      args = "tag value...",
      help = "Ends the innermost catch of the tag with the last value.")
  public static int throwTo(Vm vm, Args args) {
    return vm.exits.throwTo(args.get(0), lastFrom(1, args));
  }

  private static int lastFrom(int first, Args args) {
    return args.count() > first ? args.get(args.count() - 1) : Word.NIL;
  }
}
