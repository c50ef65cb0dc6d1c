package utilisp.core.lab;

import java.util.Arrays;
import utilisp.gc.Word;

/**
 * Numbers objects from 0 in the order met, which makes it the queue of a breadth-first search as
 * well. It goes by address, so it is stale once anything has moved.
 */
public final class AddressNumbers {
  public static final int NONE = -1;

  private static final int PAGE_BITS = 12;
  private static final int PAGE_WORDS = 1 << PAGE_BITS;

  /** For each address, one more than its number. A page is null until it is needed. */
  private final int[][] pages;

  private int[] objects = new int[PAGE_WORDS];
  private int count;

  public AddressNumbers(int heapWords) {
    pages = new int[heapWords / PAGE_WORDS + 1][];
  }

  /** Gives the next number to an object that has none. */
  public int add(int object) {
    int address = Word.address(object);
    if (pages[address >>> PAGE_BITS] == null) {
      pages[address >>> PAGE_BITS] = new int[PAGE_WORDS];
    }
    if (count == objects.length) {
      objects = Arrays.copyOf(objects, 2 * count);
    }
    objects[count] = object;
    pages[address >>> PAGE_BITS][address & (PAGE_WORDS - 1)] = count + 1;
    return count++;
  }

  /** An object's number, or {@link #NONE}. */
  public int numberOf(int object) {
    int address = Word.address(object);
    int[] page = pages[address >>> PAGE_BITS];
    return page == null ? NONE : page[address & (PAGE_WORDS - 1)] - 1;
  }

  public int object(int number) {
    return objects[number];
  }

  public int count() {
    return count;
  }
}
