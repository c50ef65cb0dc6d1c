package utilisp.gc.collector.generational;

/**
 * The bounds of the young generation, at the top of the heap. The new space lies between the two
 * survivor spaces, so that it and either of them make one stretch of from-space.
 *
 * <pre>
 * | lower survivor space |      new space      | upper survivor space |
 * ^start                 ^newStart             ^newEnd                ^end
 * </pre>
 */
record Nursery(int start, int newStart, int newEnd, int end) {
  private static final int SURVIVOR_PARTS = 8;

  static Nursery endingAt(int end, int words) {
    int survivorWords = words / SURVIVOR_PARTS;
    return new Nursery(end - words, end - words + survivorWords, end - survivorWords, end);
  }

  int words() {
    return end - start;
  }

  int survivorWords() {
    return newStart - start;
  }
}
