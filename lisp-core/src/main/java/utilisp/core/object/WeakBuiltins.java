package utilisp.core.object;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The functions on weak conses and ephemerons, and finalization. */
@Chapter("Weakness and tables")
public final class WeakBuiltins {
  private WeakBuiltins() {}

  @Builtin(
      name = "weak-cons",
      args = "a d",
      help = "A pair whose car becomes nil once only weak pointers reach it.")
  public static int weakCons(Vm vm, int car, int cdr) {
    return vm.heap.weakness.newWeakCons(car, cdr);
  }

  @Builtin(name = "weak-consp", args = "x", help = "Whether x is a weak cons.")
  public static boolean isWeakCons(Vm vm, int x) {
    return vm.heap.is(Kind.WEAK_CONS, x);
  }

  @Builtin(name = "weak-car", args = "weak-cons", help = "The car, or nil once it has died.")
  public static int weakCar(Vm vm, int pair) {
    return vm.heap.weakness.weakCar(vm.check.kind(Kind.WEAK_CONS, pair));
  }

  @Builtin(name = "weak-cdr", args = "weak-cons", help = "The cdr, which is an ordinary pointer.")
  public static int weakCdr(Vm vm, int pair) {
    return vm.heap.weakness.weakCdr(vm.check.kind(Kind.WEAK_CONS, pair));
  }

  @Builtin(
      name = "make-ephemeron",
      args = "key value [fn]",
      help = "Keeps value while key is otherwise reachable; then breaks, and calls fn on both.")
  public static int makeEphemeron(Vm vm, int key, int value, int function) {
    boolean none = function == Word.ABSENT || function == Word.NIL;
    return vm.heap.weakness.newEphemeron(key, value, none ? Word.NIL : callable(vm, function));
  }

  @Builtin(name = "ephemeronp", args = "x", help = "Whether x is an ephemeron.")
  public static boolean isEphemeron(Vm vm, int x) {
    return vm.heap.is(Kind.EPHEMERON, x);
  }

  @Builtin(name = "ephemeron-key", args = "ephemeron", help = "The key, or nil once broken.")
  public static int key(Vm vm, int ephemeron) {
    return vm.heap.weakness.key(vm.check.kind(Kind.EPHEMERON, ephemeron));
  }

  @Builtin(name = "ephemeron-value", args = "ephemeron", help = "The value, or nil once broken.")
  public static int value(Vm vm, int ephemeron) {
    return vm.heap.weakness.value(vm.check.kind(Kind.EPHEMERON, ephemeron));
  }

  @Builtin(
      name = "ephemeron-broken-p",
      args = "ephemeron",
      help = "Whether a collection has found the key unreachable.")
  public static boolean isBroken(Vm vm, int ephemeron) {
    return vm.heap.weakness.isBroken(vm.check.kind(Kind.EPHEMERON, ephemeron));
  }

  @Builtin(
      name = "finalize",
      args = "x fn",
      help = "Has fn called on x once, when x has become unreachable; returns nil.")
  public static int addFinalizer(Vm vm, int object, int function) {
    vm.heap.weakness.addFinalizer(object, callable(vm, function));
    return Word.NIL;
  }

  /** Checked now, since the call comes at a time that says nothing about where the mistake is. */
  private static int callable(Vm vm, int function) {
    boolean named = function != Word.NIL && vm.heap.isSymbol(function);
    if (!named && !vm.interpreter.isFunction(function)) {
      throw vm.errors.type(function);
    }
    return function;
  }
}
