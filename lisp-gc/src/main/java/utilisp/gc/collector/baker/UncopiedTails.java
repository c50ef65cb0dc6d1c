package utilisp.gc.collector.baker;

import java.util.Arrays;

/**
 * The parts of long vectors that have their room in to-space but whose words are still in
 * from-space. Copies are made and scanned in address order, so these form a sorted queue.
 */
final class UncopiedTails {
  private static final int FIRST_CAPACITY = 16;

  private int[] starts = new int[FIRST_CAPACITY];
  private int[] ends = new int[FIRST_CAPACITY];

  /** From a cell of the copy to the same cell of the original. */
  private int[] distances = new int[FIRST_CAPACITY];

  private int first;
  private int count;

  /** Every tail lies within these bounds, which keep the barriers' common case short. */
  private int low;

  private int high;

  void add(int start, int end, int distance) {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
      distances = Arrays.copyOf(distances, 2 * count);
    }
    starts[count] = start;
    ends[count] = end;
    distances[count++] = distance;
    low = starts[first];
    high = end;
  }

  /** Where the word that belongs in a cell is for now. */
  int locate(int cell) {
    return cell < high && cell >= low ? search(cell) : cell;
  }

  private int search(int cell) {
    int found = Arrays.binarySearch(starts, first, count, cell);
    int tail = found >= 0 ? found : -found - 2;
    return cell < ends[tail] ? cell + distances[tail] : cell;
  }

  /** Brings over what is missing below {@code end}, which lies in the object being scanned. */
  void copyUpTo(int[] memory, int end) {
    if (first == count || end <= low) {
      return;
    }
    System.arraycopy(memory, low + distances[first], memory, low, end - low);
    starts[first] = end;
    if (end == ends[first] && ++first == count) {
      first = 0;
      count = 0;
      high = 0;
    }
    low = starts[first];
  }
}
