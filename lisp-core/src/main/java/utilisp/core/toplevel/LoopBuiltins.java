package utilisp.core.toplevel;

import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Global;
import utilisp.core.vm.Known;
import utilisp.core.vm.Quit;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** The functions that enter and leave the loops, and the process. */
@Chapter("The top level")
@SuppressWarnings("DoNotCallSuggester") // To Lisp, these are exits rather than failures.
public final class LoopBuiltins {
  private LoopBuiltins() {}

  @Builtin(name = "utilisp", help = "The top-level loop: reads, evaluates and prints for ever.")
  public static int topLoop(Vm vm) {
    new Loop(vm, false, null).run();
    throw vm.exits.toplevel();
  }

  @Builtin(name = "break", help = "A loop inside the present bindings, until unbreak; nil.")
  public static int breakLoop(Vm vm) {
    new Loop(vm, true, null).run();
    return TopLevel.of(vm).takeBreakValue();
  }

  @Builtin(name = "unbreak", args = "ignored...", help = "Makes the innermost break return.")
  public static int unbreak(Vm vm, Args ignored) {
    throw vm.exits.unbreak();
  }

  @Builtin(name = "toplevel", help = "Unwinds everything, and calls the value of toplevel.")
  public static int toplevel(Vm vm) {
    throw vm.exits.toplevel();
  }

  @Builtin(name = "push-toplevel", args = "fn", help = "Saves the value of toplevel; assigns fn.")
  public static int pushToplevel(Vm vm, Args args) {
    int saved = vm.heap.cons(vm.value(Known.TOPLEVEL), vm.global(Global.SAVED_TOPLEVELS));
    vm.setGlobal(Global.SAVED_TOPLEVELS, saved);
    vm.setValue(Known.TOPLEVEL, args.get(0));
    return args.get(0);
  }

  @Builtin(name = "pop-toplevel", help = "Restores the last saved value of toplevel, or utilisp.")
  public static int popToplevel(Vm vm) {
    int saved = vm.global(Global.SAVED_TOPLEVELS);
    if (saved != Word.NIL) {
      vm.setGlobal(Global.SAVED_TOPLEVELS, vm.heap.cdr(saved));
    }
    vm.setValue(Known.TOPLEVEL, saved == Word.NIL ? vm.symbol(Known.UTILISP) : vm.heap.car(saved));
    return vm.value(Known.TOPLEVEL);
  }

  @Builtin(name = "quit", args = "[status]", help = "Ends the process; the status is 0 by default.")
  public static int quit(Vm vm, int status) {
    throw status == Word.ABSENT ? Quit.withoutStatus() : new Quit(vm.check.fixnum(status));
  }

  @Builtin(name = "abend", help = "Ends the process with status 1.")
  public static int abend(Vm vm) {
    throw new Quit(1);
  }
}
