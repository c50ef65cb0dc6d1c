package utilisp.gc.heap.utilisp;

import static utilisp.gc.Word.pointer;

import java.util.Arrays;
import java.util.function.IntConsumer;
import utilisp.gc.Word;

/**
 * The step after a collection that moves whole regions, to grow the heap, to rebalance it or to
 * stress it. All of a region moves by one distance, which is added to every pointer into it.
 */
final class RegionShift {
  private final UtilispObjects heap;
  private final int[] memory;
  private final Bounds from;
  private final Bounds to;
  private final int lowDistance;
  private final int listsDistance;

  RegionShift(UtilispObjects heap, Bounds to) {
    this.heap = heap;
    this.memory = heap.memory();
    this.from = heap.bounds();
    this.to = to;
    this.lowDistance = to.symbolsStart() - from.symbolsStart();
    this.listsDistance = to.listsStart() - from.listsStart();
  }

  void run() {
    adjustRoots();
    adjustSlots(from.symbolsStart(), from.symbolsEnd());
    adjustOthers();
    adjustSlots(from.listsStart(), from.listsEnd());

    // Either block may land where the other was, so the one that leads the way goes first.
    if (listsDistance > 0) {
      moveLists();
      moveSymbolsAndOthers();
    } else {
      moveSymbolsAndOthers();
      moveLists();
    }
  }

  /** Poisons what objects took up within {@code old} and no longer do within {@code now}. */
  static void poisonVacated(int[] memory, Bounds old, Bounds now) {
    poisonFree(memory, old.symbolsStart(), old.othersEnd(), now);
    poisonFree(memory, old.listsStart(), old.listsEnd(), now);
  }

  private static void poisonFree(int[] memory, int start, int end, Bounds now) {
    poison(memory, start, Math.min(end, now.symbolsStart()));
    poison(memory, Math.max(start, now.othersEnd()), Math.min(end, now.listsStart()));
    poison(memory, Math.max(start, now.listsEnd()), end);
  }

  private static void poison(int[] memory, int start, int end) {
    if (start < end) {
      Arrays.fill(memory, start, end, Word.POISON);
    }
  }

  private void adjustRoots() {
    IntConsumer adjustRoot =
        new IntConsumer() {
          @Override
          public void accept(int root) {
            int word = heap.roots.get(root);
            heap.roots.set(root, adjusted(Word.symbolOf(word)) | (word & Word.BOUND_TAG));
          }
        };
    heap.roots.forEachStrong(adjustRoot);
    heap.roots.forEachWeak(adjustRoot);
    adjustSlots(0, Word.FIXED_WORDS);
  }

  private void adjustOthers() {
    for (int at = from.othersStart(); at < from.othersEnd(); ) {
      int tag = memory[at];
      int size = memory[at + Header.SIZE];
      int words = Header.objectWords(tag, size);
      if (Header.hasSlots(tag, size)) {
        int first = at + Header.WORDS;
        memory[first] = adjusted(memory[first]);
        adjustSlots(first + 1 + Header.rawWords(tag, size), at + words);
      }
      if (tag == Header.VECTOR) {
        heap.vectors.add(at + lowDistance, words);
      }
      at += words;
    }
  }

  private void adjustSlots(int start, int end) {
    for (int cell = start; cell < end; cell++) {
      memory[cell] = adjusted(memory[cell]);
    }
  }

  private int adjusted(int word) {
    if (!UtilispObjects.isMovable(word)) {
      return word;
    }
    return word + pointer(word >= pointer(from.listsStart()) ? listsDistance : lowDistance);
  }

  private void moveSymbolsAndOthers() {
    System.arraycopy(memory, from.symbolsStart(), memory, to.symbolsStart(), from.lowWords());
  }

  private void moveLists() {
    System.arraycopy(memory, from.listsStart(), memory, to.listsStart(), from.listWords());
  }
}
