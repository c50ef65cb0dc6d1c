package utilisp.core.image;

/** How a record holds a value: one unsigned number, whose two low bits say what the rest are. */
final class Item {
  private static final int TAG_BITS = 2;
  private static final int TAG_MASK = (1 << TAG_BITS) - 1;
  private static final int OBJECT = 0;
  private static final int FIXNUM = 1;
  private static final int MARK = 2;

  /** An empty cell. */
  static final int NONE = MARK;

  /** A cell that keeps whatever the loading release starts it with. */
  static final int DEFAULT = 1 << TAG_BITS | MARK;

  private Item() {}

  static int ofObject(int number) {
    return number << TAG_BITS | OBJECT;
  }

  /** The sign goes into the lowest bit, so that small numbers of either sign are short. */
  static int ofFixnum(int value) {
    return (value << 1 ^ value >> (Integer.SIZE - 1)) << TAG_BITS | FIXNUM;
  }

  static boolean isObject(int item) {
    return (item & TAG_MASK) == OBJECT;
  }

  static boolean isFixnum(int item) {
    return (item & TAG_MASK) == FIXNUM;
  }

  static int objectNumber(int item) {
    return item >>> TAG_BITS;
  }

  static int fixnumValue(int item) {
    int folded = item >>> TAG_BITS;
    return folded >>> 1 ^ -(folded & 1);
  }
}
