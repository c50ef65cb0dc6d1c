package utilisp.gc.heap.fusuma;

import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * The first word of every object on the fusuma heap.
 *
 * <pre>
 * 31 29 28  24   23     22     21   20    14 13   7 6    0
 * 0 1 0  kind   mark  unused  flag   cursor   note   size
 * </pre>
 *
 * The top bits tell a header from every value, thread link and forwarding pointer. The size counts
 * all of the object's words. An object too <em>large</em> for the field has 0 there, and has its
 * size in the word after the header and again in its last word.
 *
 * <p>The cursor is the reversal marker's, and is 0 between pauses. The note is the collector's own:
 * a boundary tag, an age or a reference count. So is the flag.
 */
public final class Header {
  private static final int FIELD_BITS = 7;

  /** The most that the size, the note or the cursor can hold. */
  public static final int FIELD_MAX = (1 << FIELD_BITS) - 1;

  private static final int NOTE_SHIFT = FIELD_BITS;
  private static final int CURSOR_SHIFT = 2 * FIELD_BITS;

  public static final int MARK = 1 << 23;

  /** A bit whose meaning is the collector's own. */
  public static final int FLAG = 1 << 21;

  private static final int KIND_SHIFT = 24;
  private static final int KIND_MAX = 31;
  private static final int TYPE_MASK = -1 << KIND_SHIFT;

  /** The kind in a free chunk's header. No object has it, since a fixnum is not in the heap. */
  private static final Kind FREE = Kind.FIXNUM;

  /** Where a large object has its size. */
  static final int SIZE_WORD = 1;

  /** What being large adds to an object. */
  static final int LARGE_EXTRA_WORDS = 2;

  private Header() {}

  /** The header of a new object of this many words in all. */
  public static int of(Kind kind, int words) {
    return Word.OBJECT_TAG | kind.ordinal() << KIND_SHIFT | (words <= FIELD_MAX ? words : 0);
  }

  /** Writes what a walk needs to step over an object. */
  public static void write(int[] memory, int address, Kind kind, int words) {
    memory[address] = of(kind, words);
    if (words > FIELD_MAX) {
      memory[address + SIZE_WORD] = words;
      memory[address + words - 1] = words;
    }
  }

  /** Makes one free chunk of a stretch of one word or more. */
  public static void writeFree(int[] memory, int address, int words) {
    write(memory, address, FREE, words);
  }

  public static boolean isHeader(int word) {
    return Word.isObjectTag(word);
  }

  /** Whether the word is a header of this kind. */
  public static boolean is(Kind kind, int word) {
    return (word & TYPE_MASK) == of(kind, 0);
  }

  public static boolean isFree(int header) {
    return is(FREE, header);
  }

  public static boolean isMeta(int header) {
    return is(Kind.LAYOUT, header) || is(Kind.PROPERTY_MAP, header);
  }

  /** Whether the object goes to {@link utilisp.gc.weak.WeakPhases} instead of being scanned. */
  public static boolean isWeak(int header) {
    return is(Kind.WEAK_CONS, header) || is(Kind.EPHEMERON, header);
  }

  /** Stops a trace that has followed a pointer to this first word, unless it is an object's. */
  public static void requireObject(int address, int firstWord) {
    if (!isHeader(firstWord) || isFree(firstWord)) {
      throw new IllegalStateException("a live word points to " + address + ", where no object is");
    }
  }

  public static boolean isMarked(int header) {
    return (header & MARK) != 0;
  }

  public static boolean isLarge(int header) {
    return smallSize(header) == 0;
  }

  public static Kind kind(int header) {
    return Kind.ofOrdinal(kindNumber(header));
  }

  static int kindNumber(int header) {
    return header >>> KIND_SHIFT & KIND_MAX;
  }

  /** The size field: 0 for a large object. */
  public static int smallSize(int header) {
    return header & FIELD_MAX;
  }

  /** The words of the object or free chunk at an address, whose header must be in place. */
  public static int size(int[] memory, int address) {
    return size(memory, address, memory[address]);
  }

  /** The same for a header that is at hand, and need not be in place. */
  public static int size(int[] memory, int address, int header) {
    return isLarge(header) ? memory[address + SIZE_WORD] : smallSize(header);
  }

  public static int note(int header) {
    return header >>> NOTE_SHIFT & FIELD_MAX;
  }

  public static int withNote(int header, int note) {
    return (header & ~(FIELD_MAX << NOTE_SHIFT)) | note << NOTE_SHIFT;
  }

  public static int cursor(int header) {
    return header >>> CURSOR_SHIFT & FIELD_MAX;
  }

  public static int withCursor(int header, int cursor) {
    return (header & ~(FIELD_MAX << CURSOR_SHIFT)) | cursor << CURSOR_SHIFT;
  }
}
