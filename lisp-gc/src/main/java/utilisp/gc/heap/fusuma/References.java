package utilisp.gc.heap.fusuma;

import static utilisp.gc.table.Hashing.GOLDEN_RATIO;

import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * References as small objects, since threading cannot update an interior pointer.
 *
 * <p>Two references to one element must be {@code eq}, so a vector's head slot keeps a table of
 * those made: {@code nil}, or an array of a count and a power of two of places, hashed by index,
 * probed linearly and at most half full.
 */
final class References {
  /** A vector's payload is its table, then its elements. */
  static final int VECTOR_TABLE = 0;

  static final int VECTOR_FIRST_ELEMENT = 1;

  private static final int VECTOR = 0;
  private static final int INDEX = 1;
  private static final int REFERENCE_FIELDS = 2;

  private static final int COUNT = 0;
  private static final int FIRST_PLACE = 1;
  private static final int FIRST_CAPACITY = 2;

  private final Heap heap;

  References(Heap heap) {
    this.heap = heap;
  }

  int vector(int reference) {
    return heap.slot(reference, VECTOR);
  }

  /** The index is an unsigned fixnum: a vector may have more elements than a signed one counts. */
  int index(int reference) {
    return (heap.raw(reference, INDEX) & ~Word.TAG_MASK) >>> Word.LOW_BITS;
  }

  int to(int vector, int index) {
    int table = heap.slot(vector, VECTOR_TABLE);
    int known = table == Word.NIL ? Word.NIL : heap.slot(table, placeOf(table, index));
    return known != Word.NIL ? known : make(vector, index);
  }

  private int make(int vector, int index) {
    try (RootScope scope = heap.openScope()) {
      Root held = scope.hold(vector);
      int old = heap.slot(vector, VECTOR_TABLE);
      if (old == Word.NIL || 2 * count(old) == capacity(old)) {
        enlarge(held, old == Word.NIL ? FIRST_CAPACITY : 2 * capacity(old));
      }
      int reference = heap.allocate(Kind.REFERENCE, REFERENCE_FIELDS);
      heap.setSlot(reference, VECTOR, held.get());
      heap.setSlot(reference, INDEX, Word.fixnum(index));
      enter(heap.slot(held.get(), VECTOR_TABLE), reference);
      return reference;
    }
  }

  private void enlarge(Root vector, int capacity) {
    int table = heap.allocate(Kind.ARRAY, FIRST_PLACE + capacity);
    heap.setSlot(table, COUNT, Word.fixnum(0));
    int old = heap.slot(vector.get(), VECTOR_TABLE);
    int places = old == Word.NIL ? 0 : capacity(old);
    for (int i = 0; i < places; i++) {
      int reference = heap.slot(old, FIRST_PLACE + i);
      if (reference != Word.NIL) {
        enter(table, reference);
      }
    }
    heap.setSlot(vector.get(), VECTOR_TABLE, table);
  }

  private void enter(int table, int reference) {
    heap.setSlot(table, placeOf(table, index(reference)), reference);
    heap.setSlot(table, COUNT, Word.fixnum(count(table) + 1));
  }

  /** The offset that holds the reference to this index, or else the empty one where it belongs. */
  private int placeOf(int table, int index) {
    int mask = capacity(table) - 1;
    int place = (index * GOLDEN_RATIO) >>> Integer.numberOfLeadingZeros(mask);
    while (true) {
      int reference = heap.slot(table, FIRST_PLACE + place);
      if (reference == Word.NIL || index(reference) == index) {
        return FIRST_PLACE + place;
      }
      place = (place + 1) & mask;
    }
  }

  private int count(int table) {
    return Word.fixnumValue(heap.slot(table, COUNT));
  }

  private int capacity(int table) {
    return heap.payloadWords(table) - FIRST_PLACE;
  }
}
