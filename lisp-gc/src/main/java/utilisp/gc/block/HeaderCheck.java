package utilisp.gc.block;

import utilisp.gc.Format;
import utilisp.gc.HeapView.Faults;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** Checks that a span can be walked, and that the slots of its objects can be found. */
public final class HeaderCheck {
  private static final int KINDS = Kind.values().length;

  private final BlockHeap heap;
  private final int[] memory;
  private final Faults faults;

  public HeaderCheck(BlockHeap heap, Faults faults) {
    this.heap = heap;
    this.memory = heap.memory();
    this.faults = faults;
  }

  public void checkSpan(Span span) {
    int address = span.start();
    while (address < span.end()) {
      address += checkObject(address, span.end());
    }
  }

  /** Checks an object or a free chunk that must stop at or before {@code end}; returns its size. */
  public int checkObject(int address, int end) {
    int header = memory[address];
    if (!Header.isHeader(header) || Header.kindNumber(header) >= KINDS) {
      throw faults.at(address, "no header where an object begins");
    }
    if (Header.isMarked(header) || Header.cursor(header) != 0) {
      throw faults.at(address, "a collector bit is left set in the header");
    }
    int size = Header.isLarge(header) && address + 1 == end ? 0 : Header.size(memory, address);
    if (size <= (Header.isLarge(header) ? Header.FIELD_MAX : 0) || size > end - address) {
      throw faults.at(address, "the size " + size + " is impossible here");
    }
    if (!Header.isFree(header)) {
      int payload = ObjectModel.payload(address, header);
      checkPayload(address, payload, heap.model.end(memory, address, header) - payload);
    }
    return size;
  }

  private void checkPayload(int address, int payload, int words) {
    Kind kind = Header.kind(memory[address]);
    boolean fits =
        switch (kind) {
          case CONS -> words == Format.CONS_FIELDS;
          case SYMBOL -> words == Format.SYMBOL_FIELDS;
          case VECTOR -> words >= References.VECTOR_FIRST_ELEMENT;
          case OBJECT -> words >= Format.OBJECT_FIXED_FIELDS && fitsLayout(payload, words);
          default -> words >= 0;
        };
    if (!fits) {
      throw faults.at(address, "this " + kind.label() + " cannot have " + words + " fields");
    }
  }

  private boolean fitsLayout(int payload, int words) {
    int layout = metaPayload(payload + Format.OBJECT_LAYOUT, Kind.LAYOUT);
    int map = metaPayload(layout + Format.LAYOUT_MAP, Kind.PROPERTY_MAP);
    int cells = Word.fixnumValue(memory[layout + Format.LAYOUT_IN_OBJECT_COUNT]);
    int special = Word.fixnumValue(memory[map + Format.MAP_SPECIAL_COUNT]);
    return words == Format.OBJECT_FIXED_FIELDS + cells
        && special >= 0
        && special <= Math.min(cells, ObjectModel.MAX_SPECIAL_COUNT);
  }

  private int metaPayload(int cell, Kind kind) {
    int word = memory[cell];
    if (!Pointer.isMovable(word)
        || Word.address(word) >= memory.length
        || !heap.is(kind, heap.resolve(word))) {
      throw faults.at(cell, "no pointer to a " + kind.label() + " where one is needed");
    }
    return Pointer.payload(heap.resolve(word));
  }
}
