package utilisp.gc.driver;

import org.jspecify.annotations.Nullable;
import utilisp.gc.Cause;
import utilisp.gc.HeapOptions;
import utilisp.gc.Word;

/**
 * When a heap grows, and to what size. A collection costs in proportion to the live data and buys
 * the rest of the heap. While memory is cheap, a heap therefore doubles until its live data are a
 * very small share of it, and also if it keeps filling with garbage. A large heap is cut to measure
 * instead, since doubling could take twice the memory that it needs.
 */
public final class HeapSizing {
  private static final int MIB_WORDS = (1 << 20) / Word.BYTES;
  private static final int SMALL_HEAP_WORDS = 64 * MIB_WORDS;
  private static final int SMALL_HEAP_PERCENT = 15;

  /** A large heap stays as it is while its live data are at most this share of it. */
  private static final int LARGE_HEAP_PERCENT = 25;

  /** What a large heap has free besides half as much as is live. */
  private static final int SPARE_WORDS = 80 * MIB_WORDS;

  /** Growing by less than one part in this many is not worth a new array. */
  private static final int LEAST_GROWTH_PARTS = 8;

  private static final int STACK_SHARE_PARTS = 8;

  /** Below this size, the fixed cost of a pause is worth spreading over more allocation. */
  private static final int ROOMY_HEAP_WORDS = 16 * MIB_WORDS;

  /** Touching a fresh mebibyte costs about as much as this many pauses with little live data. */
  private static final int PAUSES_PER_MIB = 8;

  private final int maxWords;
  private int growthPercent = 90;

  /** How often the heap has filled at the size {@link #filledWords}. */
  private int fillings;

  private int filledWords;

  /** The size from which the heap last tried to grow and the JVM had no room, or 0. */
  private int refusedWords;

  public HeapSizing(HeapOptions options) {
    maxWords = Math.max(options.initialWords(), options.maxWords());
  }

  public int maxWords() {
    return maxWords;
  }

  /** The heap doubles at the latest when live data exceed this share of it. */
  public void setGrowthPercent(int percent) {
    growthPercent = percent;
  }

  /** Whether an object would fit in the largest heap, were that empty. */
  public boolean couldHold(long words) {
    return words <= maxWords - Word.FIXED_WORDS;
  }

  /**
   * The size that a heap should have after a full collection: its present size, or a larger one.
   *
   * @param neededWords the least heap that would hold the live data and the waiting allocation:
   *     twice their size, for a collector with two half-spaces
   */
  public int wordsFor(int heapWords, long neededWords) {
    long words = keepsFilling(heapWords) ? 2L * heapWords : heapWords;
    while (words < SMALL_HEAP_WORDS && neededWords * 100 > words * SMALL_HEAP_PERCENT) {
      words *= 2;
    }
    long measured = neededWords + Math.max(neededWords, SPARE_WORDS + neededWords / 2);
    if (neededWords * 100 > words * LARGE_HEAP_PERCENT
        && measured > words + words / LEAST_GROWTH_PARTS) {
      words = measured;
    }
    while (neededWords * 100 > words * growthPercent) {
      words *= 2;
    }
    return (int) Math.min(words, maxWords);
  }

  /**
   * Adds to a need a share for the root stack, which every collection reads: a small heap under a
   * deep recursion would otherwise cost quadratic time. The share never makes the need impossible.
   */
  public long withRoots(long neededWords, int stackWords) {
    return Math.max(neededWords, Math.min(maxWords, neededWords + stackWords / STACK_SHARE_PARTS));
  }

  /** Hears that a full collection begins. Only those of a heap that has filled count for growth. */
  public void collecting(Cause cause, int heapWords) {
    if (cause == Cause.ALLOCATION) {
      fillings = heapWords == filledWords ? fillings + 1 : 1;
      filledWords = heapWords;
    }
  }

  private boolean keepsFilling(int heapWords) {
    return heapWords == filledWords
        && heapWords < ROOMY_HEAP_WORDS
        && fillings > PAUSES_PER_MIB * Math.max(1, heapWords / MIB_WORDS);
  }

  /** The same, but at least {@code leastWords} if the limit allows it. */
  public int wordsFor(int heapWords, long neededWords, long leastWords) {
    return (int)
        Math.min(
            maxWords,
            Math.max(
                wordsFor(heapWords, neededWords), leastWords > heapWords ? 2 * leastWords : 0));
  }

  /** Hears that the JVM had no room for a heap of this size to grow as it should. */
  public void refusedAt(int heapWords) {
    refusedWords = heapWords;
  }

  /** Whether a full collection is worth making for the growth that it would bring. */
  public boolean wouldGrow(int heapWords, long neededWords) {
    return heapWords != refusedWords && wordsFor(heapWords, neededWords) > heapWords;
  }

  /** A zeroed array, or null if the JVM has no room for it. */
  public static int @Nullable [] tryArray(int words) {
    try {
      return new int[words];
    } catch (OutOfMemoryError _) {
      return null;
    }
  }
}
