package utilisp.repl.record;

import java.util.IdentityHashMap;

/**
 * Counts the heap words that rewritten code reads and writes. A heap that grows is two arrays
 * during that pause, and which is the second is known only at its end; so in a pause every array is
 * counted, and the others are then dropped.
 */
public final class WordCounter implements ArrayObserver {
  private static final class Counts {
    long reads;
    long writes;
  }

  private final Counts total = new Counts();
  private final IdentityHashMap<int[], Counts> otherArrays = new IdentityHashMap<>();
  private int[] heap = new int[0];
  private final Counts uncounted = new Counts();
  private boolean pausing;

  /** From now until {@link #follow}, the heap may be moving to another array. */
  public void pauseStarting() {
    pausing = true;
  }

  /** Names the heap's array: when counting is to begin, and at the end of each pause. */
  public void follow(int[] memory) {
    Counts grown = otherArrays.get(memory);
    if (grown != null) {
      total.reads += grown.reads;
      total.writes += grown.writes;
    }
    otherArrays.clear();
    heap = memory;
    pausing = false;
  }

  public long reads() {
    return total.reads;
  }

  public long writes() {
    return total.writes;
  }

  @Override
  public void reading(int[] array, int index) {
    countsOf(array).reads++;
  }

  @Override
  public void writing(int[] array, int index, int word) {
    countsOf(array).writes++;
  }

  @Override
  public void copying(int[] source, int from, int[] target, int to, int length) {
    countsOf(source).reads += length;
    countsOf(target).writes += length;
  }

  @Override
  public void filling(int[] array, int from, int to, int word) {
    countsOf(array).writes += to - from;
  }

  @SuppressWarnings("ReferenceEquality")
  private Counts countsOf(int[] array) {
    if (array == heap) {
      return total;
    }
    return pausing ? otherArrays.computeIfAbsent(array, _ -> new Counts()) : uncounted;
  }
}
