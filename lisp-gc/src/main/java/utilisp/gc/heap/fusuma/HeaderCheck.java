package utilisp.gc.heap.fusuma;

import utilisp.gc.Format;
import utilisp.gc.HeapView.Faults;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.driver.HeapSpan;

/** Checks that a span can be walked, and that the slots of its objects can be found. */
final class HeaderCheck {
  private static final int KINDS = Kind.values().length;

  private final FusumaHeap heap;
  private final int[] memory;
  private final Faults faults;

  HeaderCheck(FusumaHeap heap, Faults faults) {
    this.heap = heap;
    this.memory = heap.memory();
    this.faults = faults;
  }

  void checkSpan(HeapSpan span) {
    int address = span.start();
    while (address < span.end()) {
      address += checkObject(address, span.end());
    }
  }

  /** Checks an object or a free chunk that must stop at or before {@code end}; returns its size. */
  int checkObject(int address, int end) {
    int header = trueHeader(address);
    if (!Header.isHeader(header) || Header.kindNumber(header) >= KINDS) {
      throw faults.at(address, "no header where an object begins");
    }
    if ((Header.isMarked(header) && !heap.isMidCycle()) || Header.cursor(header) != 0) {
      throw faults.at(address, "a collector bit is left set in the header");
    }
    int size =
        Header.isLarge(header) && address + 1 == end ? 0 : Header.size(memory, address, header);
    if (size <= (Header.isLarge(header) ? Header.FIELD_MAX : 0) || size > end - address) {
      throw faults.at(address, "the size " + size + " is impossible here");
    }
    if (!Header.isFree(header) && !heap.collector.awaitsSweep(address, header)) {
      int payload = ObjectModel.payload(address, header);
      checkPayload(address, payload, heap.model.end(memory, address, header) - payload);
    }
    return size;
  }

  /** Ephemerons may be waiting at an object only in mid-cycle. */
  private int trueHeader(int address) {
    return heap.isMidCycle() ? heap.header(address) : memory[address];
  }

  private void checkPayload(int address, int payload, int words) {
    Kind kind = Header.kind(trueHeader(address));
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
        || !Pointer.isOther(word)
        || !Header.is(kind, trueHeader(Word.address(heap.resolve(word))))) {
      throw faults.at(cell, "no pointer to a " + kind.label() + " where one is needed");
    }
    return Pointer.payload(heap.resolve(word));
  }
}
