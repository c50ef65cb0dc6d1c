package utilisp.gc.object;

import static utilisp.gc.object.ShapeFormat.MAP_FINGERPRINT;
import static utilisp.gc.object.ShapeFormat.MAP_FIRST_KEY;
import static utilisp.gc.object.ShapeFormat.MAP_LAYOUTS;
import static utilisp.gc.object.ShapeFormat.RESERVED_CELLS;
import static utilisp.gc.table.Hashing.GOLDEN_RATIO;

import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;
import utilisp.gc.table.Hashing;

/** Makes and shares the property maps and layouts of one heap. */
final class Shapes {
  static final int NO_INDEX = -1;
  static final int EMPTY_FINGERPRINT = Word.fixnum(0);

  private static final int MIN_OVERFLOW = 4;
  private static final int RECENT_BITS = 8;

  // The two maps without a parent, made when first needed.
  private static final int EMPTY = 0;
  private static final int DICTIONARY = 1;

  private final Heap heap;
  private final Transitions transitions;
  private final int[] rootMaps;

  // Transitions that were lately taken, in weak roots as in PlaceTable.
  private final int[] recentParents;
  private final int[] recentKeys;
  private final int[] recentChildren;

  Shapes(Heap heap) {
    this.heap = heap;
    transitions = new Transitions(heap);
    rootMaps = heap.roots.newBlock("property maps", 2).words;
    recentParents = heap.roots.newWeakBlock("recent parent maps", 1 << RECENT_BITS).words;
    recentKeys = heap.roots.newWeakBlock("recently added keys", 1 << RECENT_BITS).words;
    recentChildren = heap.roots.newWeakBlock("recent child maps", 1 << RECENT_BITS).words;
  }

  /** The ancestor of all shared maps. May allocate. */
  int emptyMap() {
    return rootMap(EMPTY);
  }

  /** The map of objects that keep their properties in a table. May allocate. */
  int dictionaryMap() {
    return rootMap(DICTIONARY);
  }

  boolean isDictionary(int map) {
    return map == rootMaps[DICTIONARY];
  }

  int keyCount(int map) {
    return heap.payloadWords(map) - MAP_FIRST_KEY;
  }

  int keyAt(int map, int index) {
    return heap.slot(map, MAP_FIRST_KEY + index);
  }

  int indexOf(int map, int key) {
    for (int index = 0, count = keyCount(map); index < count; index++) {
      if (keyAt(map, index) == key) {
        return index;
      }
    }
    return NO_INDEX;
  }

  /**
   * The fingerprint that follows from one more key. It is made of names and not of addresses or
   * serial numbers, so a shape that died and is made again has the one that it had.
   */
  int extend(int fingerprint, int key) {
    int name = heap.name(key);
    int hash = Hashing.mix(0, fingerprint);
    hash = heap.isString(name) ? Hashing.mixPayload(hash, heap, name) : hash;
    return Word.fixnum(hash & Word.MAX_FIXNUM);
  }

  /** The map that has these keys and then one more. May allocate. */
  int child(int map, int key) {
    int child = recentChild(map, key);
    return child != Word.NIL ? child : childSlowly(map, key);
  }

  /** The same if it was lately asked for, or else {@code nil}. */
  int recentChild(int map, int key) {
    int row = recentRow(map, key);
    boolean known = recentParents[row] == map && recentKeys[row] == key;
    int child = known ? heap.readWeak(recentChildren, row) : Word.NIL;
    return child == Word.CLEARED ? Word.NIL : child;
  }

  private static int recentRow(int map, int key) {
    return ((map * GOLDEN_RATIO + key) * GOLDEN_RATIO) >>> (Integer.SIZE - RECENT_BITS);
  }

  private int childSlowly(int map, int key) {
    int fingerprint = extend(heap.slot(map, MAP_FINGERPRINT), key);
    int child = transitions.find(map, key, fingerprint);
    if (child == Word.NIL) {
      return newChild(map, key, fingerprint);
    }
    int row = recentRow(map, key);
    recentParents[row] = map;
    recentKeys[row] = key;
    recentChildren[row] = child;
    return child;
  }

  /** The map's layout for objects with this many cells for properties. May allocate. */
  int layout(int map, int cells) {
    int layout = existingLayout(map, cells);
    return layout != Word.NIL ? layout : newLayout(map, cells);
  }

  /** The same if there is one yet, or else {@code nil}. */
  int existingLayout(int map, int cells) {
    int wanted = Word.fixnum(RESERVED_CELLS + cells);
    int layout = heap.slot(map, MAP_LAYOUTS);
    while (layout != Word.NIL && heap.slot(layout, Format.LAYOUT_IN_OBJECT_COUNT) != wanted) {
      layout = heap.slot(layout, ShapeFormat.LAYOUT_NEXT);
    }
    return layout;
  }

  int cells(int layout) {
    return Word.fixnumValue(heap.slot(layout, Format.LAYOUT_IN_OBJECT_COUNT)) - RESERVED_CELLS;
  }

  int overflowCount(int layout) {
    return Word.fixnumValue(heap.slot(layout, Format.LAYOUT_OVERFLOW_COUNT));
  }

  private int rootMap(int which) {
    if (rootMaps[which] == Word.NIL) {
      rootMaps[which] = newMap(0, EMPTY_FINGERPRINT);
    }
    return rootMaps[which];
  }

  private int newMap(int keys, int fingerprint) {
    int map = heap.allocate(Kind.PROPERTY_MAP, MAP_FIRST_KEY + keys);
    heap.setSlot(map, Format.MAP_SPECIAL_COUNT, Word.fixnum(ShapeFormat.SPECIAL_CELLS));
    heap.setSlot(map, MAP_FINGERPRINT, fingerprint);
    return map;
  }

  private int newChild(int map, int key, int fingerprint) {
    try (RootScope scope = heap.openScope()) {
      Root parent = scope.hold(map);
      Root heldKey = scope.hold(key);
      int inherited = keyCount(map);
      Root child = scope.hold(newMap(inherited + 1, fingerprint));
      heap.setSlot(child.get(), ShapeFormat.MAP_PARENT, parent.get());
      for (int index = 0; index < inherited; index++) {
        heap.setSlot(child.get(), MAP_FIRST_KEY + index, keyAt(parent.get(), index));
      }
      heap.setSlot(child.get(), MAP_FIRST_KEY + inherited, heldKey.get());
      transitions.add(child);
      return child.get();
    }
  }

  private int newLayout(int map, int cells) {
    try (RootScope scope = heap.openScope()) {
      Root held = scope.hold(map);
      int outside = keyCount(map) - cells;
      int overflow =
          outside <= 0 ? 0 : Math.max(MIN_OVERFLOW, Integer.highestOneBit(2 * outside - 1));
      int layout = heap.allocate(Kind.LAYOUT, ShapeFormat.LAYOUT_FIELDS);
      heap.setSlot(layout, Format.LAYOUT_MAP, held.get());
      heap.setSlot(layout, Format.LAYOUT_IN_OBJECT_COUNT, Word.fixnum(RESERVED_CELLS + cells));
      heap.setSlot(layout, Format.LAYOUT_OVERFLOW_COUNT, Word.fixnum(overflow));
      heap.setSlot(layout, ShapeFormat.LAYOUT_NEXT, heap.slot(held.get(), MAP_LAYOUTS));
      heap.setSlot(held.get(), MAP_LAYOUTS, layout);
      return layout;
    }
  }
}
