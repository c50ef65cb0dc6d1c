package utilisp.gc;

import org.jspecify.annotations.Nullable;

/**
 * How to make a heap. Equal sizes fix it.
 *
 * @param marker null for the collector's default
 * @param checksWords whether every accessor first makes sure that its words are not stale
 * @param roots null for new ones; a {@link Succession} gives those of the heap before
 */
public record HeapOptions(
    long initialBytes,
    long maxBytes,
    int stackWords,
    @Nullable MarkerKind marker,
    boolean checksWords,
    @Nullable Roots roots) {

  public static final long MAX_HEAP_BYTES = (long) Word.MAX_HEAP_WORDS * Word.BYTES;

  /** A 1 MiB heap that may grow to the limit, and a stack for 100,000 calls of a large function. */
  public static final HeapOptions DEFAULT = new HeapOptions(1 << 20, MAX_HEAP_BYTES, 1 << 23, null);

  public HeapOptions(
      long initialBytes, long maxBytes, int stackWords, @Nullable MarkerKind marker) {
    this(initialBytes, maxBytes, stackWords, marker, false, null);
  }

  public HeapOptions withSizes(long initial, long max) {
    return new HeapOptions(initial, max, stackWords, marker, checksWords, roots);
  }

  public HeapOptions withStackWords(int words) {
    return new HeapOptions(initialBytes, maxBytes, words, marker, checksWords, roots);
  }

  public HeapOptions withMarker(@Nullable MarkerKind kind) {
    return new HeapOptions(initialBytes, maxBytes, stackWords, kind, checksWords, roots);
  }

  public HeapOptions withCheckedWords() {
    return new HeapOptions(initialBytes, maxBytes, stackWords, marker, true, roots);
  }

  HeapOptions withRoots(Roots inherited) {
    return new HeapOptions(initialBytes, maxBytes, stackWords, marker, checksWords, inherited);
  }

  public int initialWords() {
    return (int) (initialBytes / Word.BYTES);
  }

  public int maxWords() {
    return (int) (maxBytes / Word.BYTES);
  }
}
