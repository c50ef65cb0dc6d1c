package utilisp.gc;

/** Offsets of fields from the start of a payload, the same on both heaps. */
public final class Format {
  public static final int CAR = 0;
  public static final int CDR = 1;
  public static final int CONS_FIELDS = 2;

  public static final int SYMBOL_VALUE = 0;
  public static final int SYMBOL_DEFINITION = 1;
  public static final int SYMBOL_PLIST = 2;
  public static final int SYMBOL_NAME = 3;
  public static final int SYMBOL_FIELDS = 4;

  public static final int FLONUM_HIGH = 0;
  public static final int FLONUM_LOW = 1;
  public static final int FLONUM_FIELDS = 2;

  /**
   * Strings and bignums begin with a count of bytes. A string has four a word, the first lowest.
   */
  public static final int BYTE_COUNT = 0;

  public static final int FIRST_BYTES = 1;

  /** A bignum has the fewest 32-bit limbs that hold it in two's complement, the lowest first. */
  public static final int FIRST_LIMB = FIRST_BYTES;

  public static final int STREAM_NAME = 0;

  /** Raw: which entry of the owner's side table holds the stream's state. */
  public static final int STREAM_HANDLE = 1;

  public static final int STREAM_FIELDS = 2;

  public static final int CODE_NAME = 0;

  /** Raw: which built-in or compiled class runs the code. */
  public static final int CODE_ENTRY = 1;

  public static final int CODE_FIRST_QUOTE = 2;

  /**
   * An object is its layout, as many in-object cells as the layout says, and the slot for its
   * overflow array. The leading in-object cells are raw; the property map says how many.
   */
  public static final int OBJECT_LAYOUT = 0;

  public static final int OBJECT_FIRST_CELL = 1;

  /** Raw, in the objects that programs make: bits that never change, by which tables hash them. */
  public static final int OBJECT_IDENTITY = OBJECT_FIRST_CELL;

  /** Cells of an object that are not in-object cells: the layout and the overflow array. */
  public static final int OBJECT_FIXED_FIELDS = 2;

  /** A layout begins with these three slots; the counts are fixnums. */
  public static final int LAYOUT_MAP = 0;

  public static final int LAYOUT_IN_OBJECT_COUNT = 1;
  public static final int LAYOUT_OVERFLOW_COUNT = 2;

  /** A property map begins with this slot, a fixnum that never changes. */
  public static final int MAP_SPECIAL_COUNT = 0;

  private Format() {}
}
