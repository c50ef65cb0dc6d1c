package utilisp.core.image;

import java.util.Arrays;
import utilisp.gc.Word;

/**
 * Numbers objects in the order met, which makes it the queue of a breadth-first walk as well. It
 * goes by address, and so is good only until the next allocation in the heap.
 */
final class Numbering {
  private static final int PAGE_BITS = 12;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

  /** For each address, one more than its number. A page is null until it is needed. */
  private final int[][] pages = new int[Word.MAX_HEAP_WORDS >> PAGE_BITS][];

  private int[] words = new int[1 << PAGE_BITS];
  private int count;

  /** An object that is met for the first time gets the next number. */
  int numberOf(int pointer) {
    int address = Word.address(pointer);
    int[] page = pages[address >>> PAGE_BITS];
    if (page == null) {
      page = new int[1 << PAGE_BITS];
      pages[address >>> PAGE_BITS] = page;
    }
    if (page[address & PAGE_MASK] == 0) {
      page[address & PAGE_MASK] = append(pointer) + 1;
    }
    return page[address & PAGE_MASK] - 1;
  }

  /** Gives the next number to a word, which the caller must not append again. */
  int append(int word) {
    if (count == words.length) {
      words = Arrays.copyOf(words, count + count / 2);
    }
    words[count] = word;
    return count++;
  }

  int count() {
    return count;
  }

  int word(int number) {
    return words[number];
  }
}
