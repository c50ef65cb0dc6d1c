package utilisp.gc.space.sliding;

import utilisp.gc.heap.fusuma.FusumaHeap;

/**
 * Where a compaction puts an area's objects. Sliding alone leaves old objects where they are, and
 * so hides a word that was not held in a root. Under stress the placement changes at every
 * collection, and every object moves.
 */
public enum Placement {
  /** At the area's own end of the heap: always, but under stress. */
  HOME,
  /** In the free space just past where they are, which leaves all of their old space poisoned. */
  BEYOND,
  /** One word from home: for a heap too full to hold a second copy. */
  NUDGED;

  /** What a placement away from home may need besides the objects, in two areas. */
  private static final int EXTRA_WORDS = 4;

  /**
   * The placement that follows this one, for an area that fills upward from {@code home} and now
   * ends at {@code end}, and whose live words must stay below the ceiling.
   */
  public Placement next(FusumaHeap heap, int home, int end, int liveWords, int ceiling) {
    if (heap.stress() == 0) {
      return HOME;
    }
    if (end >= home && ceiling - end >= liveWords + EXTRA_WORDS) {
      return BEYOND;
    }
    return this == HOME && ceiling - home >= liveWords + EXTRA_WORDS ? NUDGED : HOME;
  }

  /** Where an area that fills upward from {@code home}, and now ends at {@code end}, will start. */
  public int upward(int home, int end) {
    return this == HOME ? home : (this == NUDGED ? home : end) + 1;
  }

  /** Where an area that fills downward from {@code home}, and now starts at {@code start}, ends. */
  public int downward(int home, int start) {
    return -upward(-home, -start);
  }
}
