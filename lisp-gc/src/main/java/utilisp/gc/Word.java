package utilisp.gc;

/**
 * The 32-bit word that holds every Lisp value.
 *
 * <pre>
 * 31 30 29                          2  1 0
 *  0  0 |        word address        | low   pointer
 *  1  0 |        word address        | low   bound symbol, on the root stack only
 *  1  1 |        signed value        | 0 0   fixnum
 *  0  1  0 |   the heap's business   |       object tag; never a value
 *  0  1  1 |      marker number      | 0 0   marker; never a value
 * </pre>
 *
 * The low bits of a pointer belong to its heap: collector bits on one, a type tag on the other.
 * They are zero in a pointer to a symbol on both, so {@link #NIL} and {@link #T} are constants.
 */
public final class Word {
  public static final int BYTES = 4;
  public static final int LOW_BITS = 2;
  public static final int LOW_MASK = (1 << LOW_BITS) - 1;
  public static final int TAG_BITS = 2;
  public static final int TAG_MASK = 0b11 << 30;
  public static final int FIXNUM_TAG = 0b11 << 30;
  public static final int BOUND_TAG = 0b10 << 30;
  public static final int OBJECT_TAG = 0b010 << 29;
  public static final int MARKER_TAG = 0b011 << 29;
  private static final int NON_VALUE_MASK = 0b111 << 29;

  public static final int MAX_FIXNUM = (1 << 27) - 1;
  public static final int MIN_FIXNUM = -(1 << 27);

  /** A pointer has 28 bits of word address, so a heap has at most 1 GiB. */
  public static final int MAX_HEAP_WORDS = 1 << 28;

  /** The symbol at address 0. Zeroed memory is therefore full of {@code nil}. */
  public static final int NIL = 0;

  /** The symbol at address 8, which leaves room for either heap's {@code nil} below it. */
  public static final int T = 8 << LOW_BITS;

  /** Words at the bottom of every heap that hold {@code nil} and {@code t} and never move. */
  public static final int FIXED_WORDS = 16;

  /** In a value cell or a definition cell that is empty. */
  public static final int UNBOUND = MARKER_TAG;

  /** Returned in place of a value while a non-local exit is under way. */
  public static final int SIGNAL = MARKER_TAG | 1 << LOW_BITS;

  /** Passed for an optional argument that was left out. */
  public static final int ABSENT = MARKER_TAG | 2 << LOW_BITS;

  /** In a weak root whose object has died. */
  public static final int CLEARED = MARKER_TAG | 3 << LOW_BITS;

  /** Written under stress over the space that objects have left. */
  public static final int POISON = MARKER_TAG | 4 << LOW_BITS;

  /** Marker numbers from here on are the evaluator's. Collectors leave every marker as it is. */
  public static final int FIRST_CLIENT_MARKER = 32;

  private Word() {}

  /** The fixnum of the low 28 bits of {@code value}. */
  public static int fixnum(int value) {
    return value << LOW_BITS | FIXNUM_TAG;
  }

  public static int fixnumValue(int word) {
    return word << TAG_BITS >> (TAG_BITS + LOW_BITS);
  }

  public static boolean isFixnum(int word) {
    return (word & TAG_MASK) == FIXNUM_TAG;
  }

  public static boolean fitsFixnum(long value) {
    return value >= MIN_FIXNUM && value <= MAX_FIXNUM;
  }

  public static int bool(boolean truth) {
    return truth ? T : NIL;
  }

  public static boolean isPointer(int word) {
    return (word & TAG_MASK) == 0;
  }

  /** Whether a collector must follow the word: it is a pointer or a bound symbol. */
  public static boolean isTraced(int word) {
    return (word & OBJECT_TAG) == 0;
  }

  /** The word address in a pointer. */
  public static int address(int pointer) {
    return pointer >>> LOW_BITS;
  }

  public static int pointer(int address) {
    return address << LOW_BITS;
  }

  public static int boundSymbol(int symbol) {
    return symbol | BOUND_TAG;
  }

  public static boolean isBoundSymbol(int word) {
    return (word & TAG_MASK) == BOUND_TAG;
  }

  /** The plain pointer in a bound symbol; a plain pointer is returned as it is. */
  public static int symbolOf(int boundSymbol) {
    return boundSymbol & ~BOUND_TAG;
  }

  public static int marker(int number) {
    return MARKER_TAG | number << LOW_BITS;
  }

  public static boolean isMarker(int word) {
    return (word & NON_VALUE_MASK) == MARKER_TAG;
  }

  public static int markerNumber(int marker) {
    return (marker & ~NON_VALUE_MASK) >>> LOW_BITS;
  }

  public static boolean isObjectTag(int word) {
    return (word & NON_VALUE_MASK) == OBJECT_TAG;
  }
}
