package utilisp.repl.replay.scene;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import utilisp.gc.Word;
import utilisp.gc.weak.Tracer;
import utilisp.gc.weak.WeakPhases;

/** One trace of a {@link LoggingHeap}, which breaks ephemerons and clears weak pointers. */
final class WeakSettler implements Tracer {
  private final LoggingHeap heap;
  private final WeakPhases phases;
  private final BitSet reached = new BitSet();
  private final Deque<Integer> unscanned = new ArrayDeque<>();

  WeakSettler(LoggingHeap heap, WeakPhases phases) {
    this.heap = heap;
    this.phases = phases;
  }

  /** Returns how many times a weak object was handled. */
  long run() {
    trace(Word.NIL);
    trace(Word.T);
    heap.roots.forEachStrong(cell -> trace(Word.symbolOf(heap.roots.get(cell))));
    return phases.finish(this);
  }

  @Override
  public boolean isReached(int pointer) {
    return reached.get(Word.address(pointer));
  }

  @Override
  public int trace(int word) {
    if (Word.isPointer(word) && !isReached(word)) {
      reached.set(Word.address(word));
      if (WeakPhases.isAwaited(heap.memory()[anchor(word)])) {
        phases.wake(anchor(word));
      }
      unscanned.push(word);
    }
    return word;
  }

  @Override
  public void drain() {
    while (!unscanned.isEmpty()) {
      int object = unscanned.pop();
      if (WeakPhases.isWeak(heap.kindOf(object))) {
        phases.discover(object, heap.kindOf(object));
      } else {
        heap.forEachSlot(object, cell -> trace(heap.memory()[cell]));
      }
    }
  }
}
