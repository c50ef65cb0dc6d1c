package utilisp.gc.space.freelist;

import java.util.Arrays;
import utilisp.gc.HeapView;
import utilisp.gc.Word;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.ObjectModel;

/**
 * The free chunks, linked both ways through their first two payload words: one list for each small
 * size, and one for each power of two above. A chunk with no room for the links waits unlisted for
 * a sweep to merge it with a neighbour.
 */
final class FreeLists {
  /** Ends a list. No chunk is at the address of {@code nil}. */
  static final int NONE = 0;

  private static final int NEXT = 0;
  private static final int PREVIOUS = 1;
  private static final int LEAST_LISTED_WORDS = 3;
  private static final int EXACT_BITS = 5;
  private static final int EXACT_LISTS = 1 << EXACT_BITS;

  private final int[] heads = new int[Long.SIZE];

  /** Bit n is set while list n has a chunk. */
  private long occupied;

  private int words;

  /** The words of all chunks, listed or not. */
  int words() {
    return words;
  }

  void clear() {
    Arrays.fill(heads, NONE);
    occupied = 0;
    words = 0;
  }

  /** Makes a chunk of a stretch, unless that is empty. */
  void add(int[] memory, int start, int end) {
    int size = end - start;
    if (size > 0) {
      Header.writeFree(memory, start, size);
      words += size;
    }
    if (size >= LEAST_LISTED_WORDS) {
      int list = listFor(size);
      int next = heads[list];
      memory[links(memory, start) + NEXT] = next;
      memory[links(memory, start) + PREVIOUS] = NONE;
      if (next != NONE) {
        memory[links(memory, next) + PREVIOUS] = start;
      }
      heads[list] = start;
      occupied |= 1L << list;
    }
  }

  /** A chunk of at least this size, the smallest that is quick to find; or none. */
  int findSmall(int[] memory, int size) {
    int own = listFor(size);
    long sureToFit = occupied & (-1L << (size < EXACT_LISTS ? own : own + 1));
    int chunk = heads[sureToFit != 0 ? Long.numberOfTrailingZeros(sureToFit) : own];
    while (chunk != NONE && Header.size(memory, chunk) < size) {
      chunk = memory[links(memory, chunk) + NEXT];
    }
    return chunk;
  }

  /** The same, but one of the largest. */
  int findLarge(int[] memory, int size) {
    int chunk = occupied == 0 ? NONE : heads[Long.SIZE - 1 - Long.numberOfLeadingZeros(occupied)];
    return chunk != NONE && Header.size(memory, chunk) >= size ? chunk : findSmall(memory, size);
  }

  /** Takes a chunk out, listed or not, and returns its end. */
  int remove(int[] memory, int chunk) {
    int size = Header.size(memory, chunk);
    words -= size;
    if (size >= LEAST_LISTED_WORDS) {
      int next = memory[links(memory, chunk) + NEXT];
      int previous = memory[links(memory, chunk) + PREVIOUS];
      if (next != NONE) {
        memory[links(memory, next) + PREVIOUS] = previous;
      }
      if (previous != NONE) {
        memory[links(memory, previous) + NEXT] = next;
      } else {
        heads[listFor(size)] = next;
        occupied &= next == NONE ? ~(1L << listFor(size)) : -1L;
      }
    }
    return chunk + size;
  }

  /** Checks that each list holds only free chunks of its own sizes, and is linked both ways. */
  void check(int[] memory, HeapView.Faults faults) {
    for (int list = 0; list < heads.length; list++) {
      int previous = NONE;
      for (int chunk = heads[list]; chunk != NONE; chunk = memory[links(memory, chunk) + NEXT]) {
        if (chunk < Word.FIXED_WORDS || chunk >= memory.length || !Header.isFree(memory[chunk])) {
          throw faults.at(previous, "a free list leads to " + chunk + ", where no free chunk is");
        }
        if (listFor(Header.size(memory, chunk)) != list
            || memory[links(memory, chunk) + PREVIOUS] != previous) {
          throw faults.at(chunk, "a free chunk is in the wrong list, or in one twice");
        }
        previous = chunk;
      }
    }
  }

  private static int links(int[] memory, int chunk) {
    return ObjectModel.payload(chunk, memory[chunk]);
  }

  private static int listFor(int size) {
    int log = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(size);
    return size < EXACT_LISTS ? size : EXACT_LISTS + log - EXACT_BITS;
  }
}
