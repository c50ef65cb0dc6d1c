package utilisp.gc.object;

import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/**
 * The inline cache of one call site, made by {@link ObjectStore#newCache}. The caller checks that
 * it has an object and a symbol.
 *
 * <p>It knows two layouts that have the key and one that gains it, in weak roots as the {@link
 * PlaceTable} does. All else it leaves to the store's tables.
 *
 * <p>It is a record so that the JVM treats the fields of a constant cache as constants.
 *
 * @param block to be released when the site's code dies
 * @param known the place of the key in each layout, at the index of its cell; for {@link #AFTER},
 *     its index
 */
@SuppressWarnings("ArrayRecordComponent")
public record PropertyCache(
    ObjectStore store, PlaceTable places, Heap heap, RootBlock block, int[] cells, int[] known) {
  /** Cells 0 and 1 hold the two layouts, the latest first. */
  private static final int KEY = 2;

  /**
   * The latest layout that has the key in the object itself, and its offset in the payload. At a
   * site with a fixed key, compiled code may try this cell before it calls.
   */
  public static final int IN_OBJECT = 3;

  // A layout that lacks the key, and the one that follows when it is added.
  private static final int BEFORE = 4;
  private static final int AFTER = 5;

  static final int CELLS = 6;

  /** As {@link ObjectStore#get}. */
  public int get(int object, int key) {
    turnTo(key);
    return getFixedKey(object, key);
  }

  /** The same at a site that always has this key. */
  public int getFixedKey(int object, int key) {
    int layout = heap.slot(object, Format.OBJECT_LAYOUT);
    if (layout != cells[0] && layout != cells[1]) {
      return getSlowly(object, key);
    }
    return PropertyPlaces.read(heap, object, layout == cells[0] ? known[0] : known[1]);
  }

  /** As {@link ObjectStore#set}. May allocate. */
  public void set(int object, int key, int value) {
    if (!trySet(object, key, value)) {
      store.set(object, key, value);
    }
  }

  /** The same if that needs no allocation; otherwise false. */
  public boolean trySet(int object, int key, int value) {
    turnTo(key);
    return trySetFixedKey(object, key, value);
  }

  /** The same at a site that always has this key. */
  public boolean trySetFixedKey(int object, int key, int value) {
    int layout = heap.slot(object, Format.OBJECT_LAYOUT);
    if (layout != cells[0] && layout != cells[1]) {
      return setSlowly(object, key, value);
    }
    PropertyPlaces.write(heap, object, layout == cells[0] ? known[0] : known[1], value);
    return true;
  }

  private void turnTo(int key) {
    if (key != cells[KEY]) {
      cells[0] = Word.NIL;
      cells[1] = Word.NIL;
      cells[BEFORE] = Word.NIL;
      cells[KEY] = key;
    }
  }

  private int getSlowly(int object, int key) {
    int place = learn(object, key);
    return PropertyPlaces.exists(place)
        ? PropertyPlaces.read(heap, object, place)
        : store.get(object, key);
  }

  private boolean setSlowly(int object, int key, int value) {
    int layout = heap.slot(object, Format.OBJECT_LAYOUT);
    if (layout != cells[BEFORE] || cells[AFTER] == Word.CLEARED) {
      int place = learn(object, key);
      if (PropertyPlaces.exists(place)) {
        PropertyPlaces.write(heap, object, place, value);
        return true;
      }
      if (place == PropertyPlaces.IN_DICTIONARY || !learnGrowth(layout, key)) {
        return false;
      }
    }
    int grown = heap.readWeak(cells, AFTER);
    if (grown != Word.CLEARED) {
      store.grow(object, grown, known[AFTER], value);
    }
    return grown != Word.CLEARED;
  }

  private boolean learnGrowth(int layout, int key) {
    int grown = store.grownLayout(layout, key);
    if (grown != Word.NIL) {
      cells[BEFORE] = layout;
      cells[AFTER] = grown;
      known[AFTER] = store.lastIndex(grown);
    }
    return grown != Word.NIL;
  }

  /** The key's place in the object itself, which is remembered if there is one. */
  private int learn(int object, int key) {
    int layout = heap.slot(object, Format.OBJECT_LAYOUT);
    int place = places.placeOf(layout, key);
    if (PropertyPlaces.exists(place)) {
      cells[1] = cells[0];
      known[1] = known[0];
      cells[0] = layout;
      known[0] = place;
      if (place >= 0) {
        cells[IN_OBJECT] = layout;
        known[IN_OBJECT] = place;
      }
    }
    return place;
  }
}
