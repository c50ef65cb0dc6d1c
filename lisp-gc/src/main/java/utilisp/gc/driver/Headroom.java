package utilisp.gc.driver;

import utilisp.gc.Weakness;

/**
 * When a heap counts as full. A share of its capacity is held back from allocation, for two ends: a
 * program that has all but filled the heap fails at once instead of collecting at every few
 * allocations, and there is then room to report that and to read the form that drops the data.
 *
 * <p>Each failure gives out half of what is held. All is held again once there is room to spare.
 */
final class Headroom {
  /** The held words are the capacity shifted right: at most one part in 32, and at least none. */
  private static final int FULL_SHIFT = 5;

  private static final int EMPTY_SHIFT = Integer.SIZE - 1;

  /** While finalizers are due, allocation may use the headroom until a quarter of it is left. */
  private static final int LENDING_SHIFT = FULL_SHIFT + 2;

  private final Weakness weakness;
  private int shift = FULL_SHIFT;

  Headroom(Weakness weakness) {
    this.weakness = weakness;
  }

  /** The words to keep from allocation. Ask again after {@link #admits}, whatever it said. */
  int heldWords(int capacityWords) {
    return capacityWords >> shift;
  }

  /**
   * Decides, after a full collection and any growth, whether the waiting allocation may go ahead.
   *
   * @param capacityWords what objects could take up, were nothing held
   */
  boolean admits(int capacityWords, long liveWords, long wantedWords) {
    long room = capacityWords - liveWords;

    long held = heldWords(capacityWords);
    if (room - wantedWords >= held + held / 2) {
      return true;
    }
    // What awaits a finalizer is freed only after the program has reached a safe point.
    if (weakness.hasDueCalls() && shift < LENDING_SHIFT && room - wantedWords > held / 2) {
      shift++;
      return true;
    }
    // A request that was merely too large leaves room enough, and costs no headroom.
    if (room < 2 * held) {
      shift = Math.min(shift + 1, EMPTY_SHIFT);
    }
    return false;
  }

  /** Holds the whole share again if a pause has left room for twice that. */
  void recover(int capacityWords, long occupiedWords) {
    if (capacityWords - occupiedWords >= 2L * (capacityWords >> FULL_SHIFT)) {
      shift = FULL_SHIFT;
    }
  }

  /** A capacity that is sure to admit so many words. */
  static long heapWordsFor(long occupiedWords) {
    return occupiedWords + (occupiedWords >> (FULL_SHIFT - 1));
  }
}
