package utilisp.gc.verify;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Word;

/**
 * Which pointers name an object, and which of those a trace has reached. It keeps four bits for
 * each address, in pages that exist only where objects are, so that an empty heap costs nothing.
 */
final class ObjectIndex {
  private static final int PAGE_BITS = 13;
  private static final int ENTRY_BITS = 4;
  private static final int ENTRIES_PER_CELL = Integer.SIZE / ENTRY_BITS;
  private static final int PAGE_CELLS = (1 << PAGE_BITS) / ENTRIES_PER_CELL;

  /** An entry is these two flags above the low bits of the object's pointer. */
  private static final int PRESENT = 1 << Word.LOW_BITS;

  private static final int REACHED = PRESENT << 1;

  private int[] @Nullable [] pages = new int[0][];

  /** Forgets everything, and makes ready for a heap of this size. */
  void reset(int heapWords) {
    int count = (heapWords >> PAGE_BITS) + 1;
    if (pages.length == count) {
      Arrays.fill(pages, null);
    } else {
      pages = new int[count][];
    }
  }

  /** Records an object; false if there is one at its address already. */
  boolean add(int object) {
    int address = Word.address(object);
    if (entry(address) != 0) {
      return false;
    }
    set(address, PRESENT | (object & Word.LOW_MASK));
    return true;
  }

  /** Whether this is an object's pointer, low bits and all. */
  boolean contains(int pointer) {
    return (entry(Word.address(pointer)) & ~REACHED) == (PRESENT | (pointer & Word.LOW_MASK));
  }

  boolean hasObjectAt(int address) {
    return entry(address) != 0;
  }

  /** Notes that the trace has come to an object; true the first time. */
  boolean reach(int object) {
    int address = Word.address(object);
    if ((entry(address) & REACHED) != 0) {
      return false;
    }
    set(address, REACHED);
    return true;
  }

  private int entry(int address) {
    int number = address >>> PAGE_BITS;
    int[] page = number < pages.length ? pages[number] : null;
    return page == null ? 0 : (page[cellOf(address)] >>> shiftOf(address)) & (2 * REACHED - 1);
  }

  private void set(int address, int bits) {
    int[] page = pages[address >>> PAGE_BITS];
    if (page == null) {
      page = new int[PAGE_CELLS];
      pages[address >>> PAGE_BITS] = page;
    }
    page[cellOf(address)] |= bits << shiftOf(address);
  }

  private static int cellOf(int address) {
    return (address / ENTRIES_PER_CELL) & (PAGE_CELLS - 1);
  }

  private static int shiftOf(int address) {
    return (address & (ENTRIES_PER_CELL - 1)) * ENTRY_BITS;
  }
}
