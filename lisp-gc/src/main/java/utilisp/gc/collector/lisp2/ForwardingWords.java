package utilisp.gc.collector.lisp2;

import java.util.function.IntConsumer;
import utilisp.gc.Word;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.ObjectModel;
import utilisp.gc.heap.fusuma.Pointer;
import utilisp.gc.space.sliding.Slide;

/** The word at the end of every object, which holds its new address while pointers are updated. */
final class ForwardingWords {
  private static final int TRAILER_WORDS = 1;

  private final FusumaHeap heap;

  private final IntConsumer updateSlot =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          int[] memory = heap.memory();
          memory[cell] = updated(memory, memory[cell]);
        }
      };

  private final IntConsumer updateRoot =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          int word = heap.roots.get(cell);
          heap.roots.set(
              cell, (word & Word.BOUND_TAG) | updated(heap.memory(), Word.symbolOf(word)));
        }
      };

  ForwardingWords(FusumaHeap heap) {
    this.heap = heap;
  }

  /** Gives each live object the address that it will slide to. */
  void computeLocations(Slide area) {
    int[] memory = heap.memory();
    int to = area.destination;
    for (int scan = area.liveFrom(area.start); scan < area.end; scan = area.liveAfter(scan)) {
      memory[cellOf(memory, scan)] = to;
      to += Header.size(memory, scan);
    }
  }

  void updateRoots() {
    heap.roots.forEachStrong(updateRoot);
    heap.roots.forEachWeak(updateRoot);
    ObjectModel.forEachFixedSlot(updateSlot);
  }

  /** An updated pointer leads nowhere until the move, so the object's layout must be untouched. */
  void updateSlotsOf(int object) {
    heap.model.forEachSlot(heap.memory(), object, updateSlot);
  }

  private static int updated(int[] memory, int word) {
    return Pointer.isMovable(word)
        ? Pointer.moved(word, memory[cellOf(memory, Word.address(word))])
        : word;
  }

  private static int cellOf(int[] memory, int object) {
    return object + Header.size(memory, object) - TRAILER_WORDS;
  }
}
