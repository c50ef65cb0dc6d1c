package utilisp.gc.block.lisp2;

import java.util.function.IntConsumer;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Word;
import utilisp.gc.block.Header;
import utilisp.gc.block.ObjectModel;
import utilisp.gc.block.Pointer;
import utilisp.gc.block.sliding.Placement;
import utilisp.gc.block.sliding.Slide;
import utilisp.gc.block.sliding.SlidingHeap;
import utilisp.gc.block.sliding.Sort;

/**
 * The Lisp 2 compactor. Every object ends in a forwarding word, which holds its new address while
 * the pointers to it are updated. An updated pointer leads nowhere until the move, so the
 * meta-objects are updated in a pass of their own, after the objects that must read them.
 */
final class Lisp2Heap extends SlidingHeap {
  private static final int FORWARDING_WORDS = 1;

  private final IntConsumer updateSlot =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          memory[cell] = updated(memory[cell]);
        }
      };

  private final IntConsumer updateRoot =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          int word = roots.get(cell);
          roots.set(cell, (word & Word.BOUND_TAG) | updated(Word.symbolOf(word)));
        }
      };

  Lisp2Heap(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
  }

  @Override
  protected int trailerWords() {
    return FORWARDING_WORDS;
  }

  @Override
  protected void compact(Slide area, Placement placement) {
    computeLocations(area);
    scanEnded("compute locations");
    roots.forEachStrong(updateRoot);
    roots.forEachWeak(updateRoot);
    ObjectModel.forEachFixedSlot(updateSlot);
    updateReferences(area, Sort.ORDINARY);
    scanEnded("update roots and ordinary objects");
    updateReferences(area, Sort.META);
    scanEnded("update meta-objects");
    area.moveAll();
    scanEnded("move");
  }

  private void computeLocations(Slide area) {
    int to = area.destination;
    for (int scan = area.liveFrom(area.start); scan < area.end; scan = nextLive(area, scan)) {
      memory[forwardingWord(scan)] = to;
      to += Header.size(memory, scan);
    }
  }

  private void updateReferences(Slide area, Sort sort) {
    for (int scan = area.liveFrom(area.start); scan < area.end; scan = nextLive(area, scan)) {
      if (sort.includes(memory[scan])) {
        model.forEachSlot(memory, scan, updateSlot);
      }
    }
  }

  private int updated(int word) {
    return Pointer.isMovable(word)
        ? Pointer.moved(word, memory[forwardingWord(Word.address(word))])
        : word;
  }

  private int forwardingWord(int address) {
    return address + Header.size(memory, address) - FORWARDING_WORDS;
  }

  private int nextLive(Slide area, int address) {
    return area.liveFrom(address + Header.size(memory, address));
  }
}
