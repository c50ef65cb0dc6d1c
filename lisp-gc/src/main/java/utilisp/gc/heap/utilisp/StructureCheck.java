package utilisp.gc.heap.utilisp;

import java.util.function.IntConsumer;
import utilisp.gc.Format;
import utilisp.gc.HeapView.Faults;
import utilisp.gc.Word;

/** The verifier's first step on this heap: bounds, headers, collector bits and the vector index. */
final class StructureCheck implements IntConsumer {
  private final UtilispObjects heap;
  private final int[] memory;
  private final Faults faults;

  StructureCheck(UtilispObjects heap, Faults faults) {
    this.heap = heap;
    this.memory = heap.memory();
    this.faults = faults;
  }

  void run() {
    Bounds bounds = heap.bounds();
    if (bounds.symbolsStart() < Word.FIXED_WORDS
        || bounds.othersEnd() > bounds.listsStart()
        || bounds.listsEnd() > memory.length
        || (bounds.symbolsEnd() - bounds.symbolsStart()) % Format.SYMBOL_FIELDS != 0
        || bounds.listWords() % Format.CONS_FIELDS != 0) {
      throw faults.at(bounds.othersStart(), "the regions do not fit together: " + bounds);
    }
    heap.forEachFixedSlot(this);
    checkSlots(bounds.symbolsStart(), bounds.symbolsEnd());
    for (int at = bounds.othersStart(); at < bounds.othersEnd(); ) {
      at = checkOther(at, bounds.othersEnd());
    }
    checkSlots(bounds.listsStart(), bounds.listsEnd());
  }

  /** Returns the address of the next object. */
  private int checkOther(int at, int regionEnd) {
    int tag = memory[at];
    if (!Header.isSound(tag)) {
      throw faults.at(at, "an object does not begin with a clean object tag");
    }
    int size = memory[at + Header.SIZE];
    int end = at + Header.objectWords(tag, size);
    int raw = Header.rawWords(tag, size);
    if (size >>> Header.SIZE_BITS != 0 || end > regionEnd) {
      throw faults.at(at + Header.SIZE, "an object's size takes it out of its region");
    }
    if (raw > 0 && raw >= Header.payloadWords(tag, size)) {
      throw faults.at(at + Header.SIZE, "an object has more raw words than room");
    }
    heap.forEachSlot(Word.pointer(at), this);
    if (tag == Header.VECTOR && heap.vectors.objectAt(end - 1) != at) {
      throw faults.at(at, "a vector is missing from the index that references need");
    }
    return end;
  }

  private void checkSlots(int start, int end) {
    for (int cell = start; cell < end; cell++) {
      accept(cell);
    }
  }

  /** Checks one slot. */
  @Override
  public void accept(int cell) {
    if ((memory[cell] & Word.LOW_MASK) != 0) {
      throw faults.at(cell, "a collector bit is left set");
    }
    if (Word.isObjectTag(memory[cell])) {
      throw faults.at(cell, "a slot holds an object tag");
    }
  }
}
