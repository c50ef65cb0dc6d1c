package utilisp.gc.heap.fusuma;

import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * The tag in a pointer's two low bits. It follows from the header, so a collector may drop it and
 * work it out again. It also says where the payload starts, so that a layout can be read while its
 * header is a thread link or a forwarding pointer.
 */
public final class Pointer {
  public static final int SYMBOL = 0b00;
  public static final int CONS = 0b01;

  /** Any other object, with its payload right after the header. */
  public static final int SMALL = 0b10;

  /** Any other object, with a size word between header and payload. */
  public static final int LARGE = 0b11;

  /** The least pointer to an object other than {@code nil} and {@code t}. */
  public static final int FIRST_MOVABLE = Word.FIXED_WORDS << Word.LOW_BITS;

  private static final int PAST_LAST = Word.MAX_HEAP_WORDS << Word.LOW_BITS;

  private Pointer() {}

  /** The pointer to an object with this header, were it at this address. */
  public static int to(int address, int header) {
    int tag;
    if (Header.is(Kind.CONS, header)) {
      tag = CONS;
    } else if (Header.is(Kind.SYMBOL, header)) {
      tag = SYMBOL;
    } else {
      tag = Header.isLarge(header) ? LARGE : SMALL;
    }
    return Word.pointer(address) | tag;
  }

  /** The same pointer or bound symbol, for its object at another address. */
  public static int moved(int pointer, int address) {
    return (pointer & (Word.TAG_MASK | Word.LOW_MASK)) | Word.pointer(address);
  }

  /** Whether a word is a plain pointer to an object other than {@code nil} and {@code t}. */
  public static boolean isMovable(int word) {
    return isAtLeast(word, FIRST_MOVABLE);
  }

  /** Whether a word is a plain pointer, and not below another. */
  public static boolean isAtLeast(int word, int lowest) {
    return word >= lowest && word < PAST_LAST;
  }

  /** Whether a value is a pointer to neither a symbol nor a cons. */
  public static boolean isOther(int value) {
    return (value & SMALL) != 0;
  }

  public static boolean isLarge(int pointer) {
    return (pointer & Word.LOW_MASK) == LARGE;
  }

  /** The address of the payload of anything but a symbol or a cons. */
  public static int payload(int other) {
    return Word.address(other) + 1 + (other & (LARGE - SMALL));
  }
}
