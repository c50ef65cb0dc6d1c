package utilisp.gc.copy;

import java.util.function.IntConsumer;
import utilisp.gc.Heap;
import utilisp.gc.Roots;
import utilisp.gc.Word;
import utilisp.gc.weak.Tracer;
import utilisp.gc.weak.WeakPhases;

/**
 * The copy of Cheney (1970): the copies themselves are the queue of objects yet to be scanned.
 *
 * <p>A heap supplies {@link #trace}, which copies one object to a {@link ToSpace} and leaves a
 * forwarding pointer behind, and {@link #scanObject}. {@code trace} must return a pointer outside
 * from-space as it is, and both follow the rules of {@link utilisp.gc.weak}.
 */
public abstract class CheneyScan implements Tracer {
  protected final Heap heap;
  protected final WeakPhases weak;
  private final ToSpace[] spaces;
  private long rootCount;

  private final IntConsumer rootForwarder =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          Roots roots = heap.roots;
          int word = roots.get(cell);
          roots.set(cell, trace(Word.symbolOf(word)) | (word & Word.BOUND_TAG));
          rootCount++;
        }
      };

  private final IntConsumer slotForwarder =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          forwardSlots(cell, cell + 1);
        }
      };

  protected CheneyScan(Heap heap, WeakPhases weak, ToSpace... spaces) {
    this.weak = weak;
    this.heap = heap;
    this.spaces = spaces.clone();
  }

  /** Forwards the slots of the copy at this address, and returns the address of the next. */
  protected abstract int scanObject(ToSpace space, int address);

  /** Copies all that is reachable, and reports the passes of a pause that has begun. */
  public final void copyReachable() {
    heap.monitor.passEnded(heap, "copy roots", forwardRoots(), "roots");
    long scannedBefore = scanPointers();
    drain();
    heap.monitor.scanEnded(heap, "scan to-space", scanPointers() - scannedBefore, "words");
    heap.monitor.passEnded(heap, "ephemerons", weak.finish(this), "visits");
  }

  /** Forwards the strong roots and the fields of {@code nil} and {@code t}; counts the former. */
  public final long forwardRoots() {
    rootCount = 0;
    heap.forEachSlot(Word.NIL, slotForwarder);
    heap.forEachSlot(Word.T, slotForwarder);
    heap.roots.forEachStrong(rootForwarder);
    return rootCount;
  }

  /** Forwards each pointer in the cells from {@code first} up to {@code end}. */
  protected void forwardSlots(int first, int end) {
    int[] memory = heap.memory();
    for (int cell = first; cell < end; cell++) {
      if (Word.isPointer(memory[cell])) {
        memory[cell] = trace(memory[cell]);
      }
    }
  }

  /** Scanning one space may add to another, so this goes round until all are finished. */
  @Override
  public void drain() {
    boolean progress;
    do {
      progress = false;
      for (ToSpace space : spaces) {
        while (space.scan < space.free) {
          space.scan = scanObject(space, space.scan);
          progress = true;
        }
      }
    } while (progress);
  }

  private long scanPointers() {
    long sum = 0;
    for (ToSpace space : spaces) {
      sum += space.scan;
    }
    return sum;
  }
}
