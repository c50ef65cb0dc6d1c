package utilisp.gc.object;

import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/**
 * The inline cache of one call site, made by {@link ObjectStore#newCache}. The caller checks that
 * it has an object and a symbol.
 *
 * <p>It knows two facts about one key: a layout that has the key, with its place, and a layout that
 * lacks it, which makes a hit of a method in the prototype. Layouts never change, so no fact goes
 * stale. The cells are weak roots that are only compared, and so need no read barrier: a pointer
 * that an incremental collector has yet to update is a miss.
 *
 * <p>It is a record so that the JVM treats the fields of a constant cache as constants.
 */
@SuppressWarnings("ArrayRecordComponent")
public record PropertyCache(ObjectStore store, Heap heap, RootBlock block, int[] cells) {
  static final int CELLS = 4;

  private static final int KEY = 0;
  private static final int OWNER = 1;
  private static final int PLACE = 2;
  private static final int HEIR = 3;

  /** As {@link ObjectStore#get}. */
  public int get(int object, int key) {
    return knows(OWNER, object, key) ? Places.read(heap, object, place()) : inherit(object, key);
  }

  /** As {@link ObjectStore#set}. May allocate. */
  public void set(int object, int key, int value) {
    if (knows(OWNER, object, key) || learn(object, key)) {
      Places.write(heap, object, place(), value);
    } else {
      store.set(object, key, value);
    }
  }

  /** Gives the cache's roots back. It may not be used afterwards. */
  public void release() {
    heap.roots.release(block);
  }

  private boolean knows(int fact, int object, int key) {
    return heap.slot(object, Format.OBJECT_LAYOUT) == cells[fact] && key == cells[KEY];
  }

  private int place() {
    return Word.fixnumValue(cells[PLACE]);
  }

  private int inherit(int object, int key) {
    int prototype = store.prototype(object);
    if (knows(HEIR, object, key) && prototype != Word.NIL && knows(OWNER, prototype, key)) {
      return Places.read(heap, prototype, place());
    }
    return search(object, key);
  }

  private int search(int object, int key) {
    for (int holder = object; holder != Word.NIL; holder = store.prototype(holder)) {
      if (knows(OWNER, holder, key) || learn(holder, key)) {
        return Places.read(heap, holder, place());
      }
      if (store.isDictionary(holder)) {
        return store.get(holder, key);
      }
      cells[HEIR] = heap.slot(object, Format.OBJECT_LAYOUT);
    }
    return Word.NIL;
  }

  /** Turns to this key, and makes the object's layout the owner if it has the key. */
  private boolean learn(int object, int key) {
    if (key != cells[KEY]) {
      cells[KEY] = key;
      cells[OWNER] = Word.NIL;
      cells[HEIR] = Word.NIL;
    }
    int place = store.placeOf(object, key);
    if (place != Places.NOWHERE) {
      cells[OWNER] = heap.slot(object, Format.OBJECT_LAYOUT);
      cells[PLACE] = Word.fixnum(place);
    }
    return place != Places.NOWHERE;
  }
}
