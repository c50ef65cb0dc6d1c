package utilisp.gc.weak;

import static utilisp.gc.WeakFormat.BROKEN;
import static utilisp.gc.WeakFormat.CAR;
import static utilisp.gc.WeakFormat.CDR;
import static utilisp.gc.WeakFormat.DISPLACED;
import static utilisp.gc.WeakFormat.END;
import static utilisp.gc.WeakFormat.FUNCTION;
import static utilisp.gc.WeakFormat.INTACT;
import static utilisp.gc.WeakFormat.KEY;
import static utilisp.gc.WeakFormat.NEXT;
import static utilisp.gc.WeakFormat.STATE;
import static utilisp.gc.WeakFormat.VALUE;
import static utilisp.gc.WeakFormat.WAITED;

import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Mourning;
import utilisp.gc.Word;

/**
 * The collector's side of weakness: the three phases of Hayes (1997), with a waiting list for each
 * key, in linear time and with no memory but the weak objects' own fields. The package's
 * documentation says what to call when.
 *
 * <ol>
 *   <li>The collector traces from the roots, and {@link #discover} queues the weak objects.
 *   <li>A queued ephemeron whose key is reached has its value traced. Any other joins its key's
 *       waiting list: a ring through {@code NEXT}, to which the key's anchor word is made to point.
 *       Reaching the key splices the whole ring back into the queue.
 *   <li>When nothing is left to trace, those still waiting are <em>mourned</em>: broken, or made
 *       due and queued to be traced as strong objects. Weak conses lose their unreached cars at the
 *       same instant. What due calls bring back may hold more weak objects, so the phases repeat.
 * </ol>
 *
 * <p>Weak roots are cleared last, and so follow an object that a finalizer brings back.
 *
 * <p>An incremental collector may let the program run in the middle of phase 3, and the program may
 * then read a weak root and so reach a dead key. The verdicts stay those of the phase's first
 * instant, because the collector scans nothing until the phase is over: an ephemeron is dead if it
 * is still in a ring, and a car if it is not {@link Tracer#isScanned}.
 */
public final class WeakPhases implements Mourning {
  /** In the link of a doubtful cons: its car was set after the mourning began. */
  private static final int SPARED = Word.BOUND_TAG;

  private final Heap heap;

  /** The root cell that heads the due calls. */
  private final int[] due;

  private final IntConsumer weakRootSettler =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          int word = heap.roots.get(cell);
          heap.roots.set(cell, isReached(word) ? tracer().trace(word) : Word.CLEARED);
        }
      };

  private @Nullable Tracer tracer;
  private int queuedEphemerons = END;
  private int queuedConses = END;
  private int waited = END;

  /** Weak conses whose cdrs are traced and whose cars are yet to be judged. */
  private int doubtfulConses = END;

  /** Phase 3 is part done. */
  private boolean mourning;

  private long handled;

  /** Make one for a heap. */
  public WeakPhases(Heap heap) {
    this.heap = heap;
    this.due = heap.weakness.attach(this);
  }

  /** Whether an anchor word has been displaced by the link to a waiting list. */
  public static boolean isAwaited(int anchorWord) {
    return Word.isBoundSymbol(anchorWord);
  }

  /** Whether objects of this kind go to {@link #discover} instead of having their slots traced. */
  public static boolean isWeak(Kind kind) {
    return kind == Kind.WEAK_CONS || kind == Kind.EPHEMERON;
  }

  /** The true anchor word of an awaited object. */
  public int displaced(int anchorWord) {
    return get(Word.symbolOf(anchorWord), DISPLACED);
  }

  /**
   * Queues the ephemerons that wait at this anchor, unless their verdict is given; restores its
   * true word and returns that.
   */
  public int wake(int anchor) {
    if (!mourning) {
      int first = Word.symbolOf(heap.memory()[anchor]);
      int second = get(first, NEXT);
      set(first, NEXT, queuedEphemerons);
      queuedEphemerons = second;
    }
    return restore(anchor);
  }

  /** Queues a reached weak cons or ephemeron; a copier passes the new copy. */
  public void discover(int object, Kind kind) {
    if (get(object, NEXT) != Word.NIL) {
      return;
    }
    if (kind == Kind.EPHEMERON) {
      queue(object);
    } else {
      set(object, NEXT, queuedConses);
      queuedConses = object;
    }
  }

  /**
   * Runs phases 2 and 3 to their end and clears the weak roots.
   *
   * @return how many times a weak object was handled, for the report of the pass
   */
  public long finish(Tracer tracer) {
    long before = handled;
    do {
      if (!mourning) {
        tracer.drain();
      }
    } while (advance(tracer));
    return handled - before;
  }

  /**
   * Handles one weak object, in constant time, for a tracer that has nothing left to drain or while
   * {@link #isMourning}.
   *
   * @return false if there was none: the weak roots have then been cleared, and the trace is over
   */
  public boolean advance(Tracer tracer) {
    this.tracer = tracer;
    if (!mourning && queuedEphemerons != END) {
      examineEphemeron();
    } else if (!mourning && queuedConses != END) {
      examineCons();
    } else if (waited != END || doubtfulConses != END) {
      mournOne();
    } else {
      heap.roots.forEachWeak(weakRootSettler);
      // A tracer may hold the array, which must be free to go when the heap grows.
      this.tracer = null;
      return false;
    }
    handled++;
    return true;
  }

  @Override
  public void finishMourning() {
    while (mourning) {
      mournOne();
    }
  }

  /** While this holds, the tracer may reach objects but must scan and discover none. */
  @Override
  public boolean isMourning() {
    return mourning;
  }

  @Override
  public boolean condemns(int weakObject, Kind kind) {
    if (!mourning || get(weakObject, NEXT) == Word.NIL) {
      return false;
    }
    return kind == Kind.EPHEMERON ? get(weakObject, WAITED) != Word.NIL : hasDeadCar(weakObject);
  }

  @Override
  public void spare(int weakCons) {
    if (mourning && get(weakCons, NEXT) != Word.NIL) {
      set(weakCons, NEXT, get(weakCons, NEXT) | SPARED);
    }
  }

  private boolean hasDeadCar(int doubtfulCons) {
    int car = get(doubtfulCons, CAR);
    return (get(doubtfulCons, NEXT) & SPARED) == 0
        && !(isReached(car) && (!Word.isPointer(car) || tracer().isScanned(car)));
  }

  private void examineEphemeron() {
    int ephemeron = queuedEphemerons;
    queuedEphemerons = unlink(ephemeron, NEXT);
    int key = get(ephemeron, KEY);
    if (get(ephemeron, STATE) != INTACT || isReached(key)) {
      traceSlot(ephemeron, KEY);
      traceSlot(ephemeron, VALUE);
      traceSlot(ephemeron, FUNCTION);
      traceSlot(ephemeron, STATE);
    } else {
      await(ephemeron, tracer().anchor(key));
    }
  }

  private void await(int ephemeron, int anchor) {
    int anchorWord = heap.memory()[anchor];
    if (isAwaited(anchorWord)) {
      int first = Word.symbolOf(anchorWord);
      set(ephemeron, NEXT, get(first, NEXT));
      set(first, NEXT, ephemeron);
    } else {
      set(ephemeron, NEXT, ephemeron);
      set(ephemeron, DISPLACED, anchorWord);
      heap.memory()[anchor] = Word.boundSymbol(ephemeron);
    }
    set(ephemeron, WAITED, waited);
    waited = ephemeron;
  }

  private void examineCons() {
    int cons = queuedConses;
    queuedConses = get(cons, NEXT);
    set(cons, NEXT, doubtfulConses);
    doubtfulConses = cons;
    traceSlot(cons, CDR);
  }

  private void mournOne() {
    if (waited != END) {
      int ephemeron = waited;
      waited = unlink(ephemeron, WAITED);
      boolean stillWaiting = get(ephemeron, NEXT) != Word.NIL;
      if (stillWaiting) {
        mourn(ephemeron, tracer().anchor(get(ephemeron, KEY)));
      }
    } else {
      int cons = doubtfulConses;
      if (hasDeadCar(cons)) {
        set(cons, CAR, Word.NIL);
      } else {
        traceSlot(cons, CAR);
      }
      doubtfulConses = unlink(cons, NEXT) & ~SPARED;
    }
    mourning = waited != END || doubtfulConses != END;
  }

  private void mourn(int ephemeron, int anchor) {
    if (heap.memory()[anchor] == Word.boundSymbol(ephemeron)) {
      restore(anchor);
    }
    if (get(ephemeron, FUNCTION) == Word.NIL) {
      set(ephemeron, KEY, Word.NIL);
      set(ephemeron, VALUE, Word.NIL);
      set(ephemeron, STATE, BROKEN);
      set(ephemeron, NEXT, Word.NIL);
    } else {
      set(ephemeron, STATE, due[0]);
      due[0] = ephemeron;
      queue(ephemeron);
    }
  }

  private void queue(int ephemeron) {
    set(ephemeron, NEXT, queuedEphemerons);
    queuedEphemerons = ephemeron;
  }

  private int restore(int anchor) {
    int word = unlink(Word.symbolOf(heap.memory()[anchor]), DISPLACED);
    heap.memory()[anchor] = word;
    return word;
  }

  private boolean isReached(int word) {
    return !Word.isPointer(word)
        || (!isAwaited(heap.memory()[tracer().anchor(word)]) && tracer().isReached(word));
  }

  private void traceSlot(int object, int offset) {
    int word = get(object, offset);
    if (Word.isPointer(word) && word != Word.NIL) {
      set(object, offset, tracer().trace(word));
      tracer().slotTraced(heap.payload(object) + offset);
    }
  }

  private Tracer tracer() {
    return Objects.requireNonNull(tracer);
  }

  /** Empties a slot and returns what it held. */
  private int unlink(int object, int offset) {
    int word = get(object, offset);
    set(object, offset, Word.NIL);
    return word;
  }

  private int get(int object, int offset) {
    return heap.raw(object, offset);
  }

  private void set(int object, int offset, int word) {
    heap.setRaw(object, offset, word);
  }
}
