package utilisp.gc.heap.utilisp;

/**
 * Decides where the regions lie within their space until the next collection.
 *
 * <p>Others and lists grow toward each other and share one gap, so the only balance to strike is
 * between that gap and the room for symbols. It follows what the program has lately allocated.
 */
final class RegionBalance {
  private static final double FIRST_SYMBOL_SHARE = 1.0 / 16;
  private static final double LEAST_SHARE = 1.0 / 32;

  private double symbolShare = FIRST_SYMBOL_SHARE;

  /**
   * A space, and the room that it must leave free.
   *
   * @param symbolWords wanted below the symbols
   * @param gapWords wanted between the others and the lists
   */
  record Room(int floor, int ceiling, int symbolWords, int gapWords) {
    /** What is free beyond that. */
    int spareWords(Bounds live) {
      return Math.max(0, ceiling - floor - live.usedWords() - symbolWords - gapWords);
    }

    int lowestSymbolsStart() {
      return floor + symbolWords;
    }
  }

  /** Learns from what was allocated between one collection and the lack of room that followed. */
  void observe(Bounds earlier, Bounds now) {
    double symbols = earlier.symbolsStart() - now.symbolsStart();
    int all = now.usedWords() - earlier.usedWords();
    if (all > 0) {
      symbolShare = Math.clamp(symbols / all, LEAST_SHARE, 1 - LEAST_SHARE);
    }
  }

  /** Shifting costs a pass over the live data, so a rough balance is left as it is. */
  Bounds balanced(Bounds live, Room room) {
    int spare = room.spareWords(live);
    int ideal = (int) (spare * symbolShare);
    int present = live.symbolsStart() - room.lowestSymbolsStart();
    boolean nearEnough = present >= ideal / 2 && present <= ideal + (spare - ideal) / 4;
    return live.shiftedTo(
        room.lowestSymbolsStart() + (nearEnough ? present : ideal), room.ceiling());
  }

  /**
   * Under stress, each block steps clear of all that it took up before the collection: the symbols
   * and others upward, the lists downward. It starts over only at the end of its lane, so an
   * address stays poisoned for as many collections as the heap has room for.
   */
  Bounds displaced(Bounds before, Bounds live, Room room) {
    int spare = room.spareWords(live);
    int base = room.lowestSymbolsStart() + spare / 8;
    int lanes = spare - spare / 4;
    int lowLane = (int) (lanes * (live.lowWords() + 1L) / (live.usedWords() + 2));
    int lowStep = live.othersStart() - live.symbolsStart() + before.otherWords();
    int low = step(live.symbolsStart() - base, lowStep, lowLane);
    int high = step(room.ceiling() - live.listsEnd(), before.listWords(), lanes - lowLane);
    return live.shiftedTo(base + low, room.ceiling() - high);
  }

  /** The next offset in a lane; where a whole step does not fit, the farther end. */
  private static int step(int offset, int distance, int lane) {
    if (offset + distance <= lane) {
      return Math.max(0, offset + distance);
    }
    return offset > lane / 2 ? 0 : lane;
  }
}
