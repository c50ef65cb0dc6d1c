package utilisp.gc;

import static utilisp.gc.WeakFormat.BROKEN;
import static utilisp.gc.WeakFormat.CAR;
import static utilisp.gc.WeakFormat.CDR;
import static utilisp.gc.WeakFormat.END;
import static utilisp.gc.WeakFormat.FUNCTION;
import static utilisp.gc.WeakFormat.INTACT;
import static utilisp.gc.WeakFormat.KEY;
import static utilisp.gc.WeakFormat.NO_VALUE;
import static utilisp.gc.WeakFormat.STATE;
import static utilisp.gc.WeakFormat.VALUE;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The program's side of weakness, for one heap. Weak objects must be read through these methods,
 * never as plain slots. Those that allocate protect their arguments. A key or a car that is a
 * fixnum never dies.
 */
public final class Weakness {

  private final Heap heap;

  /** One root: the first ephemeron whose call is due, or {@code END}. */
  private final int[] due;

  /** One root: a list of the ephemerons that {@link #addFinalizer} made, some of them spent. */
  private final int[] finalizers;

  private int listedFinalizers;
  private int spentFinalizers;

  /** The collector's side. */
  private @Nullable Mourning mourning;

  /** Called while the heap is being constructed: of the heap, it may use only the roots. */
  Weakness(Heap heap) {
    this.heap = heap;
    due = heap.roots.newBlock("due calls", 1).words;
    due[0] = END;
    finalizers = heap.roots.newBlock("finalizers", 1).words;
  }

  /**
   * Joins the collector's side to this one, and returns the root cell to which it adds due calls.
   */
  public int[] attach(Mourning collectorSide) {
    mourning = collectorSide;
    return due;
  }

  private boolean isCondemned(int weakObject, Kind kind) {
    return mourning != null && mourning.condemns(weakObject, kind);
  }

  private int readWeakSlot(int weakObject, int offset) {
    return heap.loadWeak(heap.payload(weakObject) + offset);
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
    return isCondemned(weakCons, Kind.WEAK_CONS) ? Word.NIL : readWeakSlot(weakCons, CAR);
  }

  public int weakCdr(int weakCons) {
    return heap.slot(weakCons, CDR);
  }

  public void setWeakCar(int weakCons, int car) {
    if (mourning != null) {
      mourning.spare(weakCons);
    }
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
    return heap.raw(ephemeron, STATE) != INTACT || isCondemned(ephemeron, Kind.EPHEMERON);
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
    return isBroken(ephemeron) ? Word.NIL : readWeakSlot(ephemeron, offset);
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
    return due[0] != END && !isMourning();
  }

  /** Whether an incremental collector has cleared some weak objects, and has others to clear. */
  public boolean isMourning() {
    return mourning != null && mourning.isMourning();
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
        readWeakSlot(ephemeron, FUNCTION),
        readWeakSlot(ephemeron, KEY),
        readWeakSlot(ephemeron, VALUE));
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
    finishMourning();
    for (int cell = finalizers[0]; cell != Word.NIL; cell = heap.cdr(cell)) {
      if (!isBroken(heap.car(cell))) {
        action.accept(callOf(heap.car(cell)));
      }
    }
  }

  /** Gives each due call and leaves it due; {@link #addDueCall} restores one. */
  public void forEachDueCall(Consumer<DueCall> action) {
    finishMourning();
    for (int ephemeron = due[0]; ephemeron != END; ephemeron = heap.slot(ephemeron, STATE)) {
      action.accept(callOf(ephemeron));
    }
  }

  public void addDueCall(DueCall call) {
    int ephemeron = newEphemeron(call.key(), call.value(), call.function());
    heap.setSlot(ephemeron, STATE, due[0]);
    due[0] = ephemeron;
  }

  /** An image walks the whole heap anyway, so this adds no stall of another order. */
  private void finishMourning() {
    if (mourning != null) {
      mourning.finishMourning();
    }
  }
}
