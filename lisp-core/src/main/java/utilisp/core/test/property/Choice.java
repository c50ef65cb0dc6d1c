package utilisp.core.test.property;

/** A number that a generator was given, and the range that it asked for, both ends included. */
record Choice(int value, int low, int high) {
  /** The number of a range that is nearest to zero. */
  static int simplest(int low, int high) {
    return Math.max(low, Math.min(high, 0));
  }

  int simplest() {
    return simplest(low, high);
  }

  int distance() {
    return Math.abs(value - simplest());
  }

  /** Orders the numbers of a range as 0, 1, -1, 2, -2 and so on. */
  int rank() {
    return 2 * distance() + (value < simplest() ? 1 : 0);
  }

  boolean allows(int number) {
    return number >= low && number <= high;
  }
}
