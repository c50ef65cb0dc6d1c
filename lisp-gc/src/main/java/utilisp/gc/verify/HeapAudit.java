package utilisp.gc.verify;

import java.util.Arrays;
import java.util.function.IntConsumer;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * One check of one heap. It lists the objects, then traces from the roots, weak ones included. A
 * dead object's slots are never read: a collector may leave them dangling.
 */
final class HeapAudit {
  /** Returned in place of an object's pointer when there is no such object. */
  private static final int NO_OBJECT = Word.CLEARED;

  private final Heap heap;
  private final int[] memory;
  private final ObjectIndex index;
  private final FaultReporter faults;

  private int[] pending = new int[256];
  private int pendingCount;

  /** The object whose slots are being checked. */
  private int holder;

  HeapAudit(Heap heap, ObjectIndex index, FaultReporter faults) {
    this.heap = heap;
    this.memory = heap.memory();
    this.index = index;
    this.faults = faults;
  }

  void run() {
    heap.checkStructure(faults);
    index.reset(memory.length);
    heap.forEachObject(this::record);
    reach(Word.NIL);
    reach(Word.T);
    checkRoots();
    IntConsumer checkSlot = this::checkSlot;
    while (pendingCount > 0) {
      holder = pending[--pendingCount];
      if (heap.is(Kind.OBJECT, holder)) {
        checkHiddenClass(holder);
      }
      heap.forEachSlot(holder, checkSlot);
    }
    heap.checkInvariants(faults);
  }

  private void record(int object) {
    int address = Word.address(object);
    if (address >= memory.length) {
      throw faults.at(memory.length - 1, "an object lies beyond the heap's end, at " + address);
    }
    if (!index.add(object)) {
      throw faults.at(address, "two objects share an address");
    }
  }

  private void checkRoots() {
    for (int cell = 0; cell < heap.roots.top; cell++) {
      int word = heap.roots.stack[cell];
      if (!Word.isTraced(word) && !isSoundAtom(word)) {
        throw faults.atRoot(cell, "a root holds " + diagnose(word));
      }
    }
    heap.roots.forEachStrong(this::checkRoot);
    heap.roots.forEachWeak(this::checkRoot);
  }

  private void checkRoot(int cell) {
    int word = heap.roots.get(cell);
    int object = objectAt(Word.symbolOf(word));
    if (object == NO_OBJECT) {
      throw faults.atRoot(cell, "a root holds " + diagnose(Word.symbolOf(word)));
    }
    if (Word.isBoundSymbol(word) && (cell >= heap.roots.top || !heap.isSymbol(object))) {
      throw faults.atRoot(cell, "a bound symbol is not a symbol on the stack");
    }
    reach(object);
  }

  private void checkSlot(int cell) {
    int word = memory[cell];
    if (word == Word.NIL || isSoundAtom(word)) {
      return;
    }
    int object = Word.isPointer(word) ? objectAt(word) : NO_OBJECT;
    if (object == NO_OBJECT) {
      throw faults.at(cell, "a slot of " + describe(holder) + " holds " + diagnose(word));
    }
    reach(object);
  }

  /** An object's slots are found by way of its layout and property map, so those come first. */
  private void checkHiddenClass(int object) {
    int layout = metaObject(heap.payload(object) + Format.OBJECT_LAYOUT, Kind.LAYOUT);
    int map = metaObject(heap.payload(layout) + Format.LAYOUT_MAP, Kind.PROPERTY_MAP);
    int cellCount = heap.payload(layout) + Format.LAYOUT_IN_OBJECT_COUNT;
    int cells = heap.payloadWords(object) - Format.OBJECT_FIXED_FIELDS;
    if (memory[cellCount] != Word.fixnum(cells)) {
      throw faults.at(cellCount, "a layout does not count the cells of " + describe(object));
    }
    int specialCount = heap.payload(map) + Format.MAP_SPECIAL_COUNT;
    int special = Word.fixnumValue(memory[specialCount]);
    if (!Word.isFixnum(memory[specialCount]) || special < 0 || special > cells) {
      throw faults.at(specialCount, "a map's special cells do not fit " + describe(object));
    }
  }

  private int metaObject(int cell, Kind kind) {
    int object = Word.isPointer(memory[cell]) ? objectAt(memory[cell]) : NO_OBJECT;
    if (object == NO_OBJECT || !heap.is(kind, object)) {
      throw faults.at(cell, "the " + kind.label() + " of " + describe(holder) + " is missing");
    }
    return object;
  }

  private void reach(int object) {
    if (index.reach(object)) {
      if (pendingCount == pending.length) {
        pending = Arrays.copyOf(pending, 2 * pendingCount);
      }
      pending[pendingCount++] = object;
    }
  }

  private int objectAt(int pointer) {
    return index.contains(pointer) ? pointer : indirectObjectAt(pointer);
  }

  /** The object behind a pointer to an old copy or to an element. */
  private int indirectObjectAt(int pointer) {
    if (Word.address(pointer) >= memory.length) {
      return NO_OBJECT;
    }
    try {
      int object = heap.resolve(pointer);
      if (index.contains(object)) {
        return object;
      }
      int vector = heap.objectOf(pointer);
      return index.contains(vector) && isElementOf(vector, pointer) ? vector : NO_OBJECT;
    } catch (RuntimeException | AssertionError _) {
      // The heap's methods promise nothing for a wild pointer, which this one has proved to be.
      return NO_OBJECT;
    }
  }

  private boolean isElementOf(int vector, int pointer) {
    int end = Word.address(vector) + heap.sizeInWords(vector);
    return (pointer & Word.LOW_MASK) == 0
        && heap.isVector(vector)
        && Word.address(pointer) > Word.address(vector)
        && Word.address(pointer) < end
        && heap.kindOf(pointer) == Kind.REFERENCE
        && heap.referredIndex(pointer) >= 0
        && heap.referredIndex(pointer) < heap.vectorLength(vector);
  }

  private static boolean isSoundAtom(int word) {
    return (word & Word.LOW_MASK) == 0
        && (Word.isFixnum(word) || (Word.isMarker(word) && word != Word.POISON));
  }

  private String describe(int object) {
    return "the " + heap.kindOf(object).label() + " at " + Word.address(object);
  }

  /** Why an unsound word is so. */
  private String diagnose(int word) {
    if (word == Word.POISON) {
      return "poison, which was read through a word that was not held in a root";
    } else if (Word.isObjectTag(word)) {
      return "an object tag, which is not a value";
    } else if (Word.isBoundSymbol(word)) {
      return "a bound symbol, which belongs on the stack";
    } else if (!Word.isPointer(word)) {
      return FaultReporter.gloss(word) + ", with a collector bit left set";
    }
    int address = Word.address(word);
    if (address >= memory.length) {
      return "a pointer to " + address + ", beyond the heap's end";
    } else if (index.hasObjectAt(address)) {
      return "a pointer to " + address + " with the wrong low bits, " + (word & Word.LOW_MASK);
    }
    return "a pointer to "
        + address
        + (memory[address] == Word.POISON ? ", which its object has left" : ", where no object is");
  }
}
