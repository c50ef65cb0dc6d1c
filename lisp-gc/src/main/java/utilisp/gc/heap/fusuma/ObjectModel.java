package utilisp.gc.heap.fusuma;

import java.util.function.IntConsumer;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * Where an object's slots are. Every payload has one shape, any part of which may be missing:
 *
 * <pre>
 * header | head slot | raw words | tail slots
 *          ^payload                ^tail      ^end
 * </pre>
 *
 * An {@link Kind#OBJECT}'s head is its layout, and its tail can only be found by way of that layout
 * and its property map. So ask for the tail before changing the head. Of those two meta-objects
 * only the payloads are read: their headers may be in the collector's hands.
 */
public final class ObjectModel {
  /**
   * The most raw cells that an object may have: the reversal marker keeps the count in a cursor.
   */
  public static final int MAX_SPECIAL_COUNT = Header.FIELD_MAX;

  /** The header of a cons while none of the collector's bits is set. */
  public final int consHeader;

  /** Words that the collector keeps at the end of every object. */
  final int trailerWords;

  ObjectModel(int trailerWords) {
    this.trailerWords = trailerWords;
    consHeader = Header.of(Kind.CONS, 1 + Format.CONS_FIELDS + trailerWords);
  }

  /** The size of an object with a payload of this many words. */
  long wordsFor(long payloadWords) {
    long small = 1 + payloadWords + trailerWords;
    return small <= Header.FIELD_MAX ? small : small + Header.LARGE_EXTRA_WORDS;
  }

  public static int payload(int address, int header) {
    return address + (Header.isLarge(header) ? Header.SIZE_WORD + 1 : 1);
  }

  /** One past the last word of the payload. */
  public int end(int[] memory, int address, int header) {
    int size = Header.smallSize(header);
    return address - trailerWords + (size != 0 ? size : memory[address + Header.SIZE_WORD] - 1);
  }

  /**
   * Steps over a run of unmarked conses, which most garbage is. The step is a constant, so that the
   * processor can run ahead of the loads.
   */
  public int skipDeadConses(int[] memory, int from, int end) {
    int address = from;
    while (address < end && memory[address] == consHeader) {
      address += Header.smallSize(consHeader);
    }
    return address;
  }

  /** Whether the object has any slot, and so a head. */
  public boolean hasSlots(int header) {
    return !Header.is(Kind.STRING, header)
        && !Header.is(Kind.FLONUM, header)
        && !Header.is(Kind.BIGNUM, header)
        && Header.smallSize(header) != 1 + trailerWords;
  }

  /** How many leading slots of a new object an allocator fills. All others are {@code nil}. */
  public static int initialSlots(int header) {
    if (Header.is(Kind.CONS, header)) {
      return Format.CONS_FIELDS;
    }
    if (Header.is(Kind.SYMBOL, header)) {
      return Format.SYMBOL_FIELDS;
    }
    return Header.is(Kind.OBJECT, header) ? Format.OBJECT_LAYOUT + 1 : 0;
  }

  /** The first slot after the head of an object that has slots, or its end if there is none. */
  public static int tail(int[] memory, int payload, int header) {
    if (Header.is(Kind.OBJECT, header)) {
      return payload + Format.OBJECT_FIRST_CELL + specialCount(memory, memory[payload]);
    }
    if (Header.is(Kind.CODE, header)) {
      return payload + Format.CODE_FIRST_QUOTE;
    }
    return payload + (Header.is(Kind.STREAM, header) ? Format.STREAM_FIELDS : 1);
  }

  /** How many raw cells the objects of a layout begin with. */
  public static int specialCount(int[] memory, int layout) {
    int map = memory[payloadOfMeta(layout) + Format.LAYOUT_MAP];
    return Word.fixnumValue(memory[payloadOfMeta(map) + Format.MAP_SPECIAL_COUNT]);
  }

  private static int payloadOfMeta(int pointer) {
    if (!Word.isPointer(pointer) || !Pointer.isOther(pointer)) {
      throw new IllegalStateException(
          "met 0x" + Integer.toHexString(pointer) + " where a pointer to a meta-object is needed");
    }
    return Pointer.payload(pointer);
  }

  /** Gives the address of each slot, the weak ones too. The action may overwrite the slot. */
  public void forEachSlot(int[] memory, int address, IntConsumer action) {
    forEachSlot(memory, address, memory[address], action);
  }

  /** The same for a header that is at hand, and need not be in place. */
  public void forEachSlot(int[] memory, int address, int header, IntConsumer action) {
    if (hasSlots(header)) {
      int head = payload(address, header);
      int tail = tail(memory, head, header);
      int end = end(memory, address, header);
      action.accept(head);
      for (int cell = tail; cell < end; cell++) {
        action.accept(cell);
      }
    }
  }

  /** Gives the address of each field of {@code nil} and {@code t}, which are roots. */
  public static void forEachFixedSlot(IntConsumer action) {
    for (int field = 1; field <= Format.SYMBOL_FIELDS; field++) {
      action.accept(Word.address(Word.NIL) + field);
      action.accept(Word.address(Word.T) + field);
    }
  }
}
