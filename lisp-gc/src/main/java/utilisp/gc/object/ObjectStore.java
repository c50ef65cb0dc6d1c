package utilisp.gc.object;

import static utilisp.gc.Format.OBJECT_IDENTITY;
import static utilisp.gc.Format.OBJECT_LAYOUT;
import static utilisp.gc.object.ShapeFormat.MAP_FINGERPRINT;
import static utilisp.gc.object.ShapeFormat.MAX_KEYS;
import static utilisp.gc.object.ShapeFormat.PROTOTYPE;
import static utilisp.gc.table.Hashing.GOLDEN_RATIO;

import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.RootBlock;
import utilisp.gc.RootScope;
import utilisp.gc.Word;
import utilisp.gc.table.EntryAction;
import utilisp.gc.table.TableKind;
import utilisp.gc.table.Tables;

/**
 * The objects of one heap; make one instance for it. Keys are symbols. Methods that allocate say
 * so, protect their arguments, and leave the object whole if the heap is full. None checks a type.
 *
 * <p>An object shares its property map with all that have the same keys in the same order. One that
 * gets very many keys, or loses any but its last, becomes a <em>dictionary</em>: it keeps its
 * properties in a table of its own, where each change costs constant time.
 */
public final class ObjectStore {
  private static final int LITERAL_BITS = 6;

  private final Heap heap;
  private final Tables tables;
  private final Shapes shapes;
  private final PlaceTable places;
  private final InheritanceTable inherited;
  private final Births births = new Births();

  /** Weak roots: the maps that {@link #newObjectOf} has lately used, by a hash of their keys. */
  private final int[] literalMaps;

  public ObjectStore(Heap heap, Tables tables) {
    this.heap = heap;
    this.tables = tables;
    this.shapes = new Shapes(heap);
    this.places = new PlaceTable(heap, shapes);
    this.inherited = new InheritanceTable(heap, places);
    this.literalMaps = heap.roots.newWeakBlock("maps of new objects", 1 << LITERAL_BITS).words;
  }

  /** Allocates an empty object, whose prototype is an object or {@code nil}. */
  public int newObject(int prototype) {
    try (RootScope scope = heap.openScope()) {
      Root held = scope.hold(prototype);
      int ancestry = prototype == Word.NIL ? 0 : heap.raw(prototype, OBJECT_IDENTITY);
      int object = instantiate(shapes.emptyMap(), ancestry);
      heap.setSlot(object, PROTOTYPE, held.get());
      return object;
    }
  }

  /** Allocates an object of the keys and values that alternate on the root stack from a cell on. */
  public int newObjectOf(int firstCell, int pairs) {
    int row = pairs;
    for (int pair = 0; pair < pairs; pair++) {
      row = (row + heap.roots.stack[firstCell + 2 * pair]) * GOLDEN_RATIO;
    }
    row >>>= Integer.SIZE - LITERAL_BITS;
    int map = heap.readWeak(literalMaps, row);
    if (!hasJustTheseKeys(map, firstCell, pairs)) {
      return newObjectSlowly(row, firstCell, pairs);
    }
    int object = instantiate(map, 0);
    for (int pair = 0; pair < pairs; pair++) {
      int value = heap.roots.stack[firstCell + 2 * pair + 1];
      heap.setSlot(object, ShapeFormat.FIRST_PROPERTY + pair, value);
    }
    return object;
  }

  private boolean hasJustTheseKeys(int map, int firstCell, int pairs) {
    boolean same = map != Word.NIL && map != Word.CLEARED && shapes.keyCount(map) == pairs;
    for (int pair = 0; same && pair < pairs; pair++) {
      same = shapes.keyAt(map, pair) == heap.roots.stack[firstCell + 2 * pair];
    }
    return same;
  }

  private int newObjectSlowly(int row, int firstCell, int pairs) {
    int map = shapes.emptyMap();
    for (int pair = 0; pair < Math.min(pairs, MAX_KEYS); pair++) {
      int key = heap.roots.stack[firstCell + 2 * pair];
      map = shapes.indexOf(map, key) == Shapes.NO_INDEX ? shapes.child(map, key) : map;
    }
    literalMaps[row] = map;
    try (RootScope scope = heap.openScope()) {
      Root object = scope.hold(instantiate(map, 0));
      for (int cell = firstCell; cell < firstCell + 2 * pairs; cell += 2) {
        set(object.get(), heap.roots.stack[cell], heap.roots.stack[cell + 1]);
      }
      return object.get();
    }
  }

  /** A cache for one call site. */
  public PropertyCache newCache() {
    RootBlock block = heap.roots.newWeakBlock("property cache", PropertyCache.CELLS);
    return new PropertyCache(this, places, heap, block, block.words, new int[PropertyCache.CELLS]);
  }

  /** The same for a site that sends one message. */
  public MethodCache newMethodCache() {
    RootBlock block = heap.roots.newWeakBlock("method cache", MethodCache.CELLS);
    return new MethodCache(
        this,
        inherited,
        heap,
        block,
        block.words,
        new int[MethodCache.CELLS],
        new MethodCache.Age());
  }

  public int prototype(int object) {
    return heap.slot(object, PROTOTYPE);
  }

  /** For a loader of images, which must see to it that no object becomes its own ancestor. */
  public void setPrototype(int object, int prototype) {
    heap.setSlot(object, PROTOTYPE, prototype);
    inherited.shapeChanged(object);
  }

  /** The value in the object or its nearest prototype that has the key, or else {@code nil}. */
  public int get(int object, int key) {
    int row = inherited.rowOf(object, key);
    return row == InheritanceTable.NO_ROW
        ? searchSlowly(object, key)
        : inherited.read(inherited.holder(row), inherited.place(row), object);
  }

  private int searchSlowly(int object, int key) {
    for (int holder = object; holder != Word.NIL; holder = prototype(holder)) {
      int value = own(holder, key);
      if (value != Word.ABSENT) {
        return value;
      }
    }
    return Word.NIL;
  }

  public boolean has(int object, int key) {
    return own(object, key) != Word.ABSENT;
  }

  /** Sets an own property. May allocate. */
  public void set(int object, int key, int value) {
    int place = placeOf(object, key);
    if (PropertyPlaces.exists(place)) {
      PropertyPlaces.write(heap, object, place, value);
    } else if (place == PropertyPlaces.IN_DICTIONARY) {
      tables.put(PropertyPlaces.overflow(heap, object), key, value);
    } else {
      add(object, key, value);
    }
  }

  /** Returns whether the object had the key. May allocate. */
  public boolean delete(int object, int key) {
    if (isDictionary(object)) {
      return tables.remove(PropertyPlaces.overflow(heap, object), key);
    }
    int map = mapOf(object);
    int index = shapes.indexOf(map, key);
    if (index == Shapes.NO_INDEX) {
      return false;
    }
    try (RootScope scope = heap.openScope()) {
      Root held = scope.hold(object);
      if (index < shapes.keyCount(map) - 1) {
        becomeDictionary(held, index);
      } else {
        reshape(held, heap.slot(map, ShapeFormat.MAP_PARENT));
        clearSlot(held.get(), index);
      }
      return true;
    }
  }

  /** Allocates a list of the own keys, in the order added. */
  public int keyList(int object) {
    if (isDictionary(object)) {
      return tables.keyList(PropertyPlaces.overflow(heap, object));
    }
    try (RootScope scope = heap.openScope()) {
      Root map = scope.hold(mapOf(object));
      int list = Word.NIL;
      for (int index = shapes.keyCount(map.get()) - 1; index >= 0; index--) {
        list = heap.cons(shapes.keyAt(map.get(), index), list);
      }
      return list;
    }
  }

  /** Gives the own properties in the order added; {@link #set} in that order rebuilds them. */
  public void forEachProperty(int object, EntryAction action) {
    if (isDictionary(object)) {
      tables.forEachEntry(PropertyPlaces.overflow(heap, object), action);
      return;
    }
    int map = mapOf(object);
    for (int index = 0; index < shapes.keyCount(map); index++) {
      action.accept(shapes.keyAt(map, index), valueAt(object, index));
    }
  }

  /** A fixnum that is the same for objects with the same keys in the same order, at any time. */
  public int shape(int object) {
    if (!isDictionary(object)) {
      return heap.slot(mapOf(object), MAP_FINGERPRINT);
    }
    int[] fingerprint = {Shapes.EMPTY_FINGERPRINT};
    forEachProperty(object, (key, value) -> fingerprint[0] = shapes.extend(fingerprint[0], key));
    return fingerprint[0];
  }

  private int placeOf(int object, int key) {
    return places.placeOf(heap.slot(object, OBJECT_LAYOUT), key);
  }

  boolean isDictionary(int object) {
    return shapes.isDictionary(mapOf(object));
  }

  private int own(int object, int key) {
    int place = placeOf(object, key);
    if (PropertyPlaces.exists(place)) {
      return PropertyPlaces.read(heap, object, place);
    }
    return place == PropertyPlaces.IN_DICTIONARY
        ? tables.get(PropertyPlaces.overflow(heap, object), key, Word.ABSENT)
        : Word.ABSENT;
  }

  private int instantiate(int map, int ancestry) {
    int identity = births.newIdentity(ancestry, heap.slot(map, MAP_FINGERPRINT));
    int cells = Math.max(shapes.keyCount(map), births.expectedKeys(identity));
    int object = heap.newObject(shapes.layout(map, cells));
    heap.setRaw(object, OBJECT_IDENTITY, identity);
    return object;
  }

  /**
   * The layout that follows when a key that is not there goes into a vacant cell of the object
   * itself; {@code nil} if there is no such cell, or if finding the layout might allocate.
   */
  int grownLayout(int layout, int key) {
    int map = heap.slot(layout, Format.LAYOUT_MAP);
    int cells = shapes.cells(layout);
    int child = shapes.keyCount(map) < cells ? shapes.recentChild(map, key) : Word.NIL;
    return child == Word.NIL ? Word.NIL : shapes.existingLayout(child, cells);
  }

  /** The index of the last key of a layout. */
  int lastIndex(int layout) {
    return shapes.keyCount(heap.slot(layout, Format.LAYOUT_MAP)) - 1;
  }

  /** Adds a property, given the {@link #grownLayout} and its {@link #lastIndex}. */
  void grow(int object, int layout, int index, int value) {
    births.grew(heap.raw(object, OBJECT_IDENTITY), index + 1);
    setLayout(object, layout);
    heap.setSlot(object, ShapeFormat.FIRST_PROPERTY + index, value);
  }

  private void add(int object, int key, int value) {
    try (RootScope scope = heap.openScope()) {
      Root held = scope.hold(object);
      Root heldValue = scope.hold(value);
      int index = shapes.keyCount(mapOf(object));
      if (index == MAX_KEYS) {
        Root heldKey = scope.hold(key);
        becomeDictionary(held, Shapes.NO_INDEX);
        tables.put(PropertyPlaces.overflow(heap, held.get()), heldKey.get(), heldValue.get());
      } else {
        births.grew(heap.raw(object, OBJECT_IDENTITY), index + 1);
        reshape(held, shapes.child(mapOf(object), key));
        PropertyPlaces.write(
            heap, held.get(), PropertyPlaces.of(index, cellsOf(held.get())), heldValue.get());
      }
    }
  }

  /** Gives the object a parent or a child of its map, and the overflow array that this needs. */
  private void reshape(Root object, int map) {
    int layout = shapes.layout(map, cellsOf(object.get()));
    int had = shapes.overflowCount(heap.slot(object.get(), OBJECT_LAYOUT));
    int needed = shapes.overflowCount(layout);
    if (needed != had) {
      try (RootScope scope = heap.openScope()) {
        Root held = scope.hold(layout);
        int array = needed == 0 ? Word.NIL : heap.allocate(Kind.ARRAY, needed);
        for (int i = 0; i < Math.min(had, needed); i++) {
          heap.setSlot(array, i, heap.slot(PropertyPlaces.overflow(heap, object.get()), i));
        }
        PropertyPlaces.setOverflow(heap, object.get(), array);
        layout = held.get();
      }
    }
    setLayout(object.get(), layout);
  }

  private void setLayout(int object, int layout) {
    heap.setSlot(object, OBJECT_LAYOUT, layout);
    inherited.shapeChanged(object);
  }

  private void becomeDictionary(Root object, int omittedIndex) {
    try (RootScope scope = heap.openScope()) {
      Root table = scope.hold(tables.newTable(TableKind.EQ));
      for (int index = 0; index < shapes.keyCount(mapOf(object.get())); index++) {
        if (index != omittedIndex) {
          int key = shapes.keyAt(mapOf(object.get()), index);
          tables.put(table.get(), key, valueAt(object.get(), index));
        }
      }
      int cells = cellsOf(object.get());
      int layout = shapes.layout(shapes.dictionaryMap(), cells);
      setLayout(object.get(), layout);
      PropertyPlaces.setOverflow(heap, object.get(), table.get());
      for (int index = 0; index < cells; index++) {
        clearSlot(object.get(), index);
      }
    }
  }

  /**
   * Lets go of the value in a slot that no key names any more, if the object still has the slot.
   */
  private void clearSlot(int object, int index) {
    int layout = heap.slot(object, OBJECT_LAYOUT);
    if (index < shapes.cells(layout) + shapes.overflowCount(layout)) {
      PropertyPlaces.write(heap, object, PropertyPlaces.of(index, shapes.cells(layout)), Word.NIL);
    }
  }

  private int valueAt(int object, int index) {
    return PropertyPlaces.read(heap, object, PropertyPlaces.of(index, cellsOf(object)));
  }

  private int cellsOf(int object) {
    return shapes.cells(heap.slot(object, OBJECT_LAYOUT));
  }

  private int mapOf(int object) {
    return heap.slot(heap.slot(object, OBJECT_LAYOUT), Format.LAYOUT_MAP);
  }
}
