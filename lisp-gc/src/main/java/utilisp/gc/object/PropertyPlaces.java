package utilisp.gc.object;

import utilisp.gc.Heap;

/**
 * Where an object keeps a property's value. A place is an offset in the object's payload or, if it
 * is negative, the complement of an index in the overflow array.
 */
final class PropertyPlaces {
  /** The offset of the layout, which is no property's. */
  static final int NOWHERE = 0;

  /** The offset of the identity, which is none either: the object keeps its keys in a table. */
  static final int IN_DICTIONARY = 1;

  private PropertyPlaces() {}

  static boolean exists(int place) {
    return place != NOWHERE && place != IN_DICTIONARY;
  }

  static int of(int index, int cells) {
    return index < cells ? ShapeFormat.FIRST_PROPERTY + index : ~(index - cells);
  }

  static int read(Heap heap, int object, int place) {
    return place >= 0 ? heap.slot(object, place) : heap.slot(overflow(heap, object), ~place);
  }

  static void write(Heap heap, int object, int place, int value) {
    if (place >= 0) {
      heap.setSlot(object, place, value);
    } else {
      heap.setSlot(overflow(heap, object), ~place, value);
    }
  }

  /** The overflow array, a dictionary's table, or {@code nil}. */
  static int overflow(Heap heap, int object) {
    return heap.slot(object, heap.payloadWords(object) - 1);
  }

  static void setOverflow(Heap heap, int object, int storage) {
    heap.setSlot(object, heap.payloadWords(object) - 1, storage);
  }
}
