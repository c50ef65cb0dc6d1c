package utilisp.gc.fuzz;

/**
 * One step of a random test. It makes sense in any state, so that a failing list can be shrunk by
 * leaving steps out.
 *
 * @param target the register that receives the result, or whose object is changed
 * @param first a register to read
 * @param second another
 * @param number a size, an index or a seed, which the action reduces to the range that it needs
 */
record Operation(Action action, int target, int first, int second, int number) {
  static final int MAX_NUMBER = 1 << 24;

  Operation withNumber(int smaller) {
    return new Operation(action, target, first, second, smaller);
  }

  /** Mostly below 8, and now and then up to {@code limit}. */
  int size(int limit) {
    return number / 8 % (number % 8 == 7 ? limit : 8);
  }
}
