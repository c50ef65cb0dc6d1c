package utilisp.gc.collector.generational;

/**
 * The slots of the old space that may point to young objects. It remembers slots, not objects, so
 * that one store into a long vector costs a scavenge one slot.
 *
 * <p>There is a bit for each cell, and a list of the <em>cards</em>, of 64 cells each, that have a
 * bit set. A card is listed once at most, so the list cannot overflow.
 */
final class RememberedSet {
  /** What a scavenge does with a remembered slot. */
  interface Visitor {
    /** Returns whether the slot must stay in the set. It may add no other. */
    boolean visit(int cell);
  }

  private static final int CARD_BITS = 6;

  private final long[] cards;
  private final int[] listed;
  private int listedCount;

  RememberedSet(int heapWords) {
    cards = new long[(heapWords >> CARD_BITS) + 1];
    listed = new int[cards.length];
  }

  void add(int cell) {
    int card = cell >> CARD_BITS;
    if (cards[card] == 0) {
      listed[listedCount++] = card;
    }
    cards[card] |= bitOf(cell);
  }

  boolean contains(int cell) {
    return (cards[cell >> CARD_BITS] & bitOf(cell)) != 0;
  }

  /** Visits every slot, drops those that the visitor is done with, and returns how many it saw. */
  int filter(Visitor visitor) {
    int visited = 0;
    int kept = 0;
    for (int i = 0; i < listedCount; i++) {
      int card = listed[i];
      for (long rest = cards[card]; rest != 0; rest &= rest - 1) {
        int cell = (card << CARD_BITS) + Long.numberOfTrailingZeros(rest);
        visited++;
        if (!visitor.visit(cell)) {
          cards[card] &= ~bitOf(cell);
        }
      }
      if (cards[card] != 0) {
        listed[kept++] = card;
      }
    }
    listedCount = kept;
    return visited;
  }

  void clear() {
    while (listedCount > 0) {
      cards[listed[--listedCount]] = 0;
    }
  }

  private static long bitOf(int cell) {
    return 1L << (cell & (Long.SIZE - 1));
  }
}
