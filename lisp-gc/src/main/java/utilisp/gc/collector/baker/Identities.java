package utilisp.gc.collector.baker;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import utilisp.gc.heap.fusuma.Header;

/**
 * The numbers by which tables hash objects, so that a flip changes no hash and no table has to be
 * rebuilt. An object gets its number when a table first asks, and a flag in its header; the number
 * is kept by address, in pages of Java memory, and follows the object when that is copied.
 */
final class Identities {
  private static final int NUMBERED = Header.FLAG;
  private static final int PAGE_BITS = 10;
  private static final int PAGE_WORDS = 1 << PAGE_BITS;

  private int[] @Nullable [] pages = new int[0][];
  private int serial;

  void cover(int heapWords) {
    pages = Arrays.copyOf(pages, Math.max(pages.length, (heapWords >> PAGE_BITS) + 1));
  }

  int of(int[] memory, int address) {
    if ((memory[address] & NUMBERED) == 0) {
      pageOf(address)[address % PAGE_WORDS] = ++serial;
      memory[address] |= NUMBERED;
    }
    return pageOf(address)[address % PAGE_WORDS];
  }

  void copied(int header, int from, int to) {
    if ((header & NUMBERED) != 0) {
      pageOf(to)[to % PAGE_WORDS] = pageOf(from)[from % PAGE_WORDS];
    }
  }

  private int[] pageOf(int address) {
    int[] page = pages[address >> PAGE_BITS];
    if (page == null) {
      page = new int[PAGE_WORDS];
      pages[address >> PAGE_BITS] = page;
    }
    return page;
  }
}
