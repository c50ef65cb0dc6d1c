package utilisp.gc.weak;

import static utilisp.gc.weak.WeakFormat.BROKEN;
import static utilisp.gc.weak.WeakFormat.CAR;
import static utilisp.gc.weak.WeakFormat.CDR;
import static utilisp.gc.weak.WeakFormat.END;
import static utilisp.gc.weak.WeakFormat.FUNCTION;
import static utilisp.gc.weak.WeakFormat.INTACT;
import static utilisp.gc.weak.WeakFormat.KEY;
import static utilisp.gc.weak.WeakFormat.NO_VALUE;
import static utilisp.gc.weak.WeakFormat.STATE;
import static utilisp.gc.weak.WeakFormat.VALUE;

import java.util.function.Consumer;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * The program's side of weakness, for one heap. Weak objects must be read through these methods,
 * never as plain slots. Those that allocate protect their arguments. A key or a car that is a
 * fixnum never dies.
 */
public final class Weakness {
  /** The collector's side. */
  public final WeakPhases phases;

  private final Heap heap;

  /** One root: the first ephemeron whose call is due, or {@code END}. */
  private final int[] due;

  /** One root: a list of the ephemerons that {@link #addFinalizer} made, some of them spent. */
  private final int[] finalizers;

  private int listedFinalizers;
  private int spentFinalizers;

  /** Needs only the heap's roots to exist yet. */
  public Weakness(Heap heap) {
    this.heap = heap;
    due = heap.roots.newBlock("due calls", 1).words;
    due[0] = END;
    finalizers = heap.roots.newBlock("finalizers", 1).words;
    phases = new WeakPhases(heap, due);
  }

  // Weak conses

  public int newWeakCons(int car, int cdr) {
    try (RootScope scope = heap.openScope()) {
      Root heldCar = scope.hold(car);
      Root heldCdr = scope.hold(cdr);
      int cons = heap.allocate(Kind.WEAK_CONS, WeakFormat.WEAK_CONS_FIELDS);
      setWeakCar(cons, heldCar.get());
      setWeakCdr(cons, heldCdr.get());
      return cons;
    }
  }

  /** The car, or {@code nil} once it has died. */
  public int weakCar(int weakCons) {
    return phases.isCondemned(weakCons, CAR) ? Word.NIL : heap.slot(weakCons, CAR);
  }

  public int weakCdr(int weakCons) {
    return heap.slot(weakCons, CDR);
  }

  public void setWeakCar(int weakCons, int car) {
    heap.setSlot(weakCons, CAR, car);
  }

  public void setWeakCdr(int weakCons, int cdr) {
    heap.setSlot(weakCons, CDR, cdr);
  }

  // Ephemerons

  /**
   * An ephemeron. If it is still reachable when it breaks, a call of the function becomes due.
   *
   * @param function {@code nil} for none
   */
  public int newEphemeron(int key, int value, int function) {
    try (RootScope scope = heap.openScope()) {
      Root heldKey = scope.hold(key);
      Root heldValue = scope.hold(value);
      Root heldFunction = scope.hold(function);
      int ephemeron = heap.allocate(Kind.EPHEMERON, WeakFormat.EPHEMERON_FIELDS);
      fill(ephemeron, heldKey.get(), heldValue.get(), heldFunction.get());
      return ephemeron;
    }
  }

  /** Sets all parts of an ephemeron whose key is still {@code nil}, as a loader of cycles must. */
  public void fill(int ephemeron, int key, int value, int function) {
    heap.setSlot(ephemeron, KEY, key);
    heap.setSlot(ephemeron, VALUE, value);
    heap.setSlot(ephemeron, FUNCTION, function);
  }

  /** An ephemeron that is broken from the start. */
  public int newBrokenEphemeron() {
    int ephemeron = newEphemeron(Word.NIL, Word.NIL, Word.NIL);
    heap.setSlot(ephemeron, STATE, BROKEN);
    return ephemeron;
  }

  /** Asking does not keep the key alive, as reading it may until an incremental cycle ends. */
  public boolean isBroken(int ephemeron) {
    return heap.raw(ephemeron, STATE) != INTACT || phases.isCondemned(ephemeron, KEY);
  }

  /** The key, or {@code nil} once broken. */
  public int key(int ephemeron) {
    return partOf(ephemeron, KEY);
  }

  /** The value, or {@code nil} once broken. */
  public int value(int ephemeron) {
    return partOf(ephemeron, VALUE);
  }

  /** The function, or {@code nil} if there is none or once broken. */
  public int function(int ephemeron) {
    return partOf(ephemeron, FUNCTION);
  }

  /** Does nothing to a broken ephemeron. */
  public void setValue(int ephemeron, int value) {
    if (!isBroken(ephemeron)) {
      heap.setSlot(ephemeron, VALUE, value);
    }
  }

  private int partOf(int ephemeron, int offset) {
    return isBroken(ephemeron) ? Word.NIL : heap.slot(ephemeron, offset);
  }

  // Finalization

  /** Makes a call of the function on the object due when the object has become unreachable. */
  public void addFinalizer(int object, int function) {
    int ephemeron = newEphemeron(object, NO_VALUE, function);
    finalizers[0] = heap.cons(ephemeron, finalizers[0]);
    listedFinalizers++;
  }

  /** Whether {@link #takeDueCall} has one to give. It can become true in any pause. */
  public boolean hasDueCalls() {
    return due[0] != END && !phases.isMourning();
  }

  /** Removes one due call, without allocating in the heap. Their order is not defined. */
  public DueCall takeDueCall() {
    int ephemeron = due[0];
    DueCall call = callOf(ephemeron);
    due[0] = heap.slot(ephemeron, STATE);
    fill(ephemeron, Word.NIL, Word.NIL, Word.NIL);
    heap.setSlot(ephemeron, STATE, BROKEN);
    if (!call.takesValue() && 2 * ++spentFinalizers > listedFinalizers) {
      dropSpentFinalizers();
    }
    return call;
  }

  private DueCall callOf(int ephemeron) {
    return new DueCall(
        heap.slot(ephemeron, FUNCTION), heap.slot(ephemeron, KEY), heap.slot(ephemeron, VALUE));
  }

  /** Runs only when half the list is spent, so each finalizer pays a constant share. */
  private void dropSpentFinalizers() {
    int last = Word.NIL;
    listedFinalizers = 0;
    spentFinalizers = 0;
    for (int cell = finalizers[0]; cell != Word.NIL; cell = heap.cdr(cell)) {
      if (heap.raw(heap.car(cell), STATE) != BROKEN) {
        last = cell;
        listedFinalizers++;
      } else if (last == Word.NIL) {
        finalizers[0] = heap.cdr(cell);
      } else {
        heap.setFreshCdr(last, heap.cdr(cell));
      }
    }
  }

  // Images

  /** Gives the call that each waiting finalizer will make; {@link #addFinalizer} restores one. */
  public void forEachFinalizer(Consumer<DueCall> action) {
    phases.finishMourning();
    for (int cell = finalizers[0]; cell != Word.NIL; cell = heap.cdr(cell)) {
      if (!isBroken(heap.car(cell))) {
        action.accept(callOf(heap.car(cell)));
      }
    }
  }

  /** Gives each due call and leaves it due; {@link #addDueCall} restores one. */
  public void forEachDueCall(Consumer<DueCall> action) {
    phases.finishMourning();
    for (int ephemeron = due[0]; ephemeron != END; ephemeron = heap.slot(ephemeron, STATE)) {
      action.accept(callOf(ephemeron));
    }
  }

  public void addDueCall(DueCall call) {
    int ephemeron = newEphemeron(call.key(), call.value(), call.function());
    heap.setSlot(ephemeron, STATE, due[0]);
    due[0] = ephemeron;
  }
}
