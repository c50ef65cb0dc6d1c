package utilisp.gc.block.marksweep;

import java.util.Arrays;
import utilisp.gc.HeapView.Faults;
import utilisp.gc.Word;
import utilisp.gc.block.Header;
import utilisp.gc.block.ObjectModel;

/**
 * The free chunks, linked through their first payload words: one list for each small size, and one
 * for each power of two above. A chunk of one word has no room for a link, and waits unlisted for a
 * sweep to merge it with a neighbour.
 */
final class FreeLists {
  /** Ends a list. No chunk is at the address of {@code nil}. */
  static final int NONE = 0;

  private static final int EXACT_BITS = 5;
  private static final int EXACT_LISTS = 1 << EXACT_BITS;
  private static final int LEAST_LISTED_WORDS = 2;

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
      memory[link(memory, start)] = heads[list];
      heads[list] = start;
      occupied |= 1L << list;
    }
  }

  /** Unlinks a chunk of at least this size, the smallest that is quick to find, or gives none. */
  int remove(int[] memory, int size) {
    int own = listFor(size);
    long sureToFit = occupied & (-1L << (size < EXACT_LISTS ? own : own + 1));
    int list = sureToFit != 0 ? Long.numberOfTrailingZeros(sureToFit) : own;
    int previous = NONE;
    int chunk = heads[list];
    while (chunk != NONE && Header.size(memory, chunk) < size) {
      previous = chunk;
      chunk = memory[link(memory, chunk)];
    }
    if (chunk != NONE) {
      unlink(memory, list, previous, chunk);
    }
    return chunk;
  }

  private void unlink(int[] memory, int list, int previous, int chunk) {
    int next = memory[link(memory, chunk)];
    if (previous == NONE) {
      heads[list] = next;
    } else {
      memory[link(memory, previous)] = next;
    }
    if (heads[list] == NONE) {
      occupied &= ~(1L << list);
    }
    words -= Header.size(memory, chunk);
  }

  /** Checks that each list holds only free chunks of its own sizes, and ends. */
  void check(int[] memory, Faults faults) {
    long listed = 0;
    for (int list = 0; list < heads.length; list++) {
      int holder = heads[list];
      for (int chunk = heads[list]; chunk != NONE; chunk = memory[holder]) {
        if (chunk < Word.FIXED_WORDS || chunk >= memory.length || !Header.isFree(memory[chunk])) {
          throw faults.at(holder, "a free list leads to " + chunk + ", where no free chunk is");
        }
        listed += Header.size(memory, chunk);
        if (listFor(Header.size(memory, chunk)) != list || listed > words) {
          throw faults.at(chunk, "a free chunk is in the wrong list, or in one twice");
        }
        holder = link(memory, chunk);
      }
    }
  }

  private static int link(int[] memory, int chunk) {
    return ObjectModel.payload(chunk, memory[chunk]);
  }

  private static int listFor(int size) {
    int log = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(size);
    return size < EXACT_LISTS ? size : EXACT_LISTS + log - EXACT_BITS;
  }
}
