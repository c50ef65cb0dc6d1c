package utilisp.gc.weak;

import static utilisp.gc.weak.WeakFormat.BROKEN;
import static utilisp.gc.weak.WeakFormat.CAR;
import static utilisp.gc.weak.WeakFormat.CDR;
import static utilisp.gc.weak.WeakFormat.DISPLACED;
import static utilisp.gc.weak.WeakFormat.END;
import static utilisp.gc.weak.WeakFormat.FUNCTION;
import static utilisp.gc.weak.WeakFormat.INTACT;
import static utilisp.gc.weak.WeakFormat.KEY;
import static utilisp.gc.weak.WeakFormat.NEXT;
import static utilisp.gc.weak.WeakFormat.STATE;
import static utilisp.gc.weak.WeakFormat.VALUE;
import static utilisp.gc.weak.WeakFormat.WAITED;

import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * The collector's side of weakness: the three phases of Hayes (1997), with a waiting list for each
 * key, in linear time and no work space. The package's documentation says what to call when.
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
 */
public final class WeakPhases {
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

  /** Phase 3 is part done. Nothing is traced meanwhile, so all its verdicts are of one instant. */
  private boolean mourning;

  private long handled;

  WeakPhases(Heap heap, int[] due) {
    this.heap = heap;
    this.due = due;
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

  /** Queues the ephemerons that wait at this anchor; restores its true word and returns that. */
  public int wake(int anchor) {
    int first = Word.symbolOf(heap.memory()[anchor]);
    int second = get(first, NEXT);
    set(first, NEXT, queuedEphemerons);
    queuedEphemerons = second;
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
      tracer.drain();
    } while (advance(tracer));
    return handled - before;
  }

  /**
   * Handles one weak object, in constant time, for a tracer that has nothing left to drain.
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
      return false;
    }
    handled++;
    return true;
  }

  /**
   * Ends phase 3 if it is part done, as an incremental collector must before it traces anything.
   */
  public void finishMourning() {
    while (mourning) {
      mournOne();
    }
  }

  boolean isMourning() {
    return mourning;
  }

  /** Whether a part-done phase 3 has yet to clear this weak slot, which may then not be read. */
  boolean isCondemned(int object, int offset) {
    return mourning && !isReached(get(object, offset));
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
      int key = get(ephemeron, KEY);
      if (!isReached(key)) {
        mourn(ephemeron, tracer().anchor(key));
      }
    } else {
      int cons = doubtfulConses;
      doubtfulConses = unlink(cons, NEXT);
      if (isReached(get(cons, CAR))) {
        traceSlot(cons, CAR);
      } else {
        set(cons, CAR, Word.NIL);
      }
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
