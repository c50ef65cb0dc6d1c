package utilisp.gc.heap.utilisp;

import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * The two words in front of every object in the others region.
 *
 * <pre>
 *         31  29 28  25 24                     0
 * tag     0 1 0 | kind |            0            |
 *
 *         31      27 26    20 19                0
 * size    0 0 0 0 0 |       payload words        |
 *         0 0 0 0 0 |  raw   |   payload words   |   stream, code, object
 * </pre>
 *
 * A payload that has slots begins with one. In the three <em>split</em> kinds a run of raw words
 * follows it, and then the other slots, if any. No size word and no slot looks like a tag, which is
 * how a pointer to an object is told from a reference.
 */
public final class Header {
  public static final int WORDS = 2;

  /** The offset of the size word. */
  public static final int SIZE = 1;

  public static final int SIZE_BITS = 27;

  /** The low bits of a tag, which are zero but during a collection. */
  public static final int SPARE_BITS = 25;

  public static final int SPARE_MASK = (1 << SPARE_BITS) - 1;

  private static final int KIND_MASK = 0b1111;
  private static final int FIRST_KIND = Kind.FLONUM.ordinal();
  private static final int RAW_SHIFT = 20;
  private static final int SPLIT_PAYLOAD_MASK = (1 << RAW_SHIFT) - 1;

  public static final int VECTOR = tag(Kind.VECTOR);

  /** The tag of no kind. It begins a garbage link. */
  public static final int GARBAGE = Word.OBJECT_TAG | KIND_MASK << SPARE_BITS;

  private static final int RAW_KINDS = bit(Kind.FLONUM) | bit(Kind.BIGNUM) | bit(Kind.STRING);
  private static final int WEAK_KINDS = bit(Kind.WEAK_CONS) | bit(Kind.EPHEMERON);
  private static final int SPLIT_KINDS = bit(Kind.STREAM) | bit(Kind.CODE) | bit(Kind.OBJECT);

  private Header() {}

  public static int tag(Kind kind) {
    return Word.OBJECT_TAG | (kind.ordinal() - FIRST_KIND) << SPARE_BITS;
  }

  public static Kind kind(int tag) {
    return Kind.ofOrdinal(kindNumber(tag) + FIRST_KIND);
  }

  /** Whether a word is the tag of some kind, with no spare bit set. */
  static boolean isSound(int tag) {
    return Word.isObjectTag(tag)
        && (tag & SPARE_MASK) == 0
        && tag <= tag(Kind.EPHEMERON)
        && tag != tag(Kind.REFERENCE);
  }

  /** Whether a size word can express these counts. */
  static boolean fits(int tag, int payloadWords, int rawWords) {
    return payloadWords >>> (isSplit(tag) ? RAW_SHIFT : SIZE_BITS) == 0
        && rawWords >>> (SIZE_BITS - RAW_SHIFT) == 0;
  }

  static int size(int payloadWords, int rawWords) {
    return rawWords << RAW_SHIFT | payloadWords;
  }

  public static int payloadWords(int tag, int size) {
    return isSplit(tag) ? size & SPLIT_PAYLOAD_MASK : size;
  }

  /** The words that an object takes up, header included. */
  public static int objectWords(int tag, int size) {
    return WORDS + payloadWords(tag, size);
  }

  public static boolean hasSlots(int tag, int size) {
    return size != 0 && (RAW_KINDS >>> kindNumber(tag) & 1) == 0;
  }

  /** Whether the slots are traced by the phases of weakness, not by the collector. */
  public static boolean isWeak(int tag) {
    return (WEAK_KINDS >>> kindNumber(tag) & 1) != 0;
  }

  /** The number of raw words that follow the first slot. */
  public static int rawWords(int tag, int size) {
    return isSplit(tag) ? splitRawWords(size) : 0;
  }

  /** {@link #rawWords} of an object that is known to be split. */
  public static int splitRawWords(int size) {
    return size >>> RAW_SHIFT;
  }

  private static boolean isSplit(int tag) {
    return (SPLIT_KINDS >>> kindNumber(tag) & 1) != 0;
  }

  private static int kindNumber(int tag) {
    return tag >>> SPARE_BITS & KIND_MASK;
  }

  private static int bit(Kind kind) {
    return 1 << kindNumber(tag(kind));
  }
}
