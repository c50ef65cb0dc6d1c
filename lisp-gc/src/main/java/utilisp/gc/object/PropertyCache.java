package utilisp.gc.object;

import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/**
 * The inline cache of one call site, made by {@link ObjectStore#newCache}. The caller checks that
 * it has an object and a symbol.
 *
 * <p>It knows one layout that has the key, with its place, in weak roots as the {@link PlaceTable}
 * does. For other layouts it asks that table, and for inherited keys the {@link InheritanceTable}.
 *
 * <p>It is a record so that the JVM treats the fields of a constant cache as constants.
 */
@SuppressWarnings("ArrayRecordComponent")
public record PropertyCache(
    ObjectStore store, PlaceTable places, Heap heap, RootBlock block, int[] cells) {
  static final int CELLS = 3;

  private static final int KEY = 0;
  private static final int LAYOUT = 1;
  private static final int PLACE = 2;

  /** As {@link ObjectStore#get}. */
  public int get(int object, int key) {
    return knows(object, key)
        ? PropertyPlaces.read(heap, object, Word.fixnumValue(cells[PLACE]))
        : search(object, key);
  }

  /** As {@link ObjectStore#set}. May allocate. */
  public void set(int object, int key, int value) {
    if (!trySet(object, key, value)) {
      store.set(object, key, value);
    }
  }

  /** The same if the object has a place for the key; otherwise false. */
  public boolean trySet(int object, int key, int value) {
    int place = knows(object, key) ? Word.fixnumValue(cells[PLACE]) : learn(object, key);
    if (PropertyPlaces.exists(place)) {
      PropertyPlaces.write(heap, object, place, value);
    }
    return PropertyPlaces.exists(place);
  }

  /** Gives the cache's roots back. It may not be used afterwards. */
  public void release() {
    heap.roots.release(block);
  }

  private boolean knows(int object, int key) {
    return heap.slot(object, Format.OBJECT_LAYOUT) == cells[LAYOUT] && key == cells[KEY];
  }

  private int search(int object, int key) {
    int place = learn(object, key);
    return PropertyPlaces.exists(place)
        ? PropertyPlaces.read(heap, object, place)
        : store.get(object, key);
  }

  /** The key's place in the object itself, which is remembered if there is one. */
  private int learn(int object, int key) {
    int layout = heap.slot(object, Format.OBJECT_LAYOUT);
    int place = places.placeOf(layout, key);
    if (PropertyPlaces.exists(place)) {
      cells[KEY] = key;
      cells[LAYOUT] = layout;
      cells[PLACE] = Word.fixnum(place);
    }
    return place;
  }
}
