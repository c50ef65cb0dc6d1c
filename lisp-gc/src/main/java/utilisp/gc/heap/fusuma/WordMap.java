package utilisp.gc.heap.fusuma;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import utilisp.gc.Word;
import utilisp.gc.driver.HeapSpan;

/** One bit for each word of a heap, set where an object is. It lives in Java memory. */
public final class WordMap {
  private static final int GROUP_BITS = 6;
  private static final long ALL = -1L;

  private long[] groups = new long[0];

  public WordMap(int heapWords) {
    cover(heapWords);
  }

  /** Makes room for a heap of this size. */
  public void cover(int heapWords) {
    groups = Arrays.copyOf(groups, Math.max(groups.length, (heapWords >> GROUP_BITS) + 1));
  }

  public boolean get(int address) {
    return (groups[address >> GROUP_BITS] >>> address & 1) != 0;
  }

  /** The bits of {@code count} words, which must lie within one aligned group of 64. */
  public long bits(int address, int count) {
    return groups[address >> GROUP_BITS] >>> address & ALL >>> -count;
  }

  /** Sets the bits of {@code [start, end)}. */
  public void set(int start, int end) {
    for (int at = start; at < end; at = nextGroup(at)) {
      groups[at >> GROUP_BITS] |= mask(at, end);
    }
  }

  /** Clears the bits of {@code [start, end)}, and returns how many were set. */
  public int clear(int start, int end) {
    int cleared = 0;
    for (int at = start; at < end; at = nextGroup(at)) {
      long bits = groups[at >> GROUP_BITS] & mask(at, end);
      groups[at >> GROUP_BITS] ^= bits;
      cleared += Long.bitCount(bits);
    }
    return cleared;
  }

  /** The first address of {@code [from, end)} whose bit is set, or else {@code end}. */
  public int nextSet(int from, int end) {
    return next(from, end, 0);
  }

  public int nextClear(int from, int end) {
    return next(from, end, ALL);
  }

  private int next(int from, int end, long inverter) {
    for (int at = from; at < end; at = nextGroup(at)) {
      long bits = (groups[at >> GROUP_BITS] ^ inverter) >>> at;
      if (bits != 0) {
        return Math.min(end, at + Long.numberOfTrailingZeros(bits));
      }
    }
    return end;
  }

  /** The runs of set bits between {@code nil} and {@code t} and the end. */
  public List<HeapSpan> spans(int end) {
    List<HeapSpan> spans = new ArrayList<>();
    for (int start = nextSet(Word.FIXED_WORDS, end); start < end; ) {
      int stop = nextClear(start, end);
      spans.add(new HeapSpan(start, stop));
      start = nextSet(stop, end);
    }
    return spans;
  }

  private static int nextGroup(int address) {
    return (address | (Long.SIZE - 1)) + 1;
  }

  /** The bits of the group of {@code start}, from it up to {@code end} or the group's end. */
  private static long mask(int start, int end) {
    return end >= nextGroup(start) ? ALL << start : ALL << start & ~(ALL << end);
  }
}
