package utilisp.gc.block.sliding;

/**
 * Where a compaction puts an area's objects. Sliding alone leaves old objects where they are, and
 * so hides a word that was not held in a root. Under stress the placement changes at every
 * collection, and every object moves.
 */
public enum Placement {
  /** At the area's own end of the block: always, but under stress. */
  HOME,
  /** In the free space just past where they are, which leaves all of their old space poisoned. */
  BEYOND,
  /** One word from home, in a fresh array: for a heap too full to hold a second copy. */
  NUDGED;

  /** Where an area that fills upward from {@code home}, and now ends at {@code end}, will start. */
  public int upward(int home, int end) {
    return this == HOME ? home : (this == NUDGED ? home : end) + 1;
  }

  /** Where an area that fills downward from {@code home}, and now starts at {@code start}, ends. */
  public int downward(int home, int start) {
    return -upward(-home, -start);
  }
}
