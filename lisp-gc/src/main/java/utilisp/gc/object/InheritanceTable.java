package utilisp.gc.object;

import static utilisp.gc.table.Hashing.GOLDEN_RATIO;

import java.util.Arrays;
import java.util.BitSet;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Remembers which object holds a key for all objects of one layout and one prototype, so that a
 * method is found without a walk. The keys are weak roots, as in {@link PlaceTable}.
 *
 * <p>A row holds while no prototype that it passed gains or loses a key. A set of hashed identities
 * says which objects may be such prototypes, and a change of shape in one of them empties the
 * table.
 */
final class InheritanceTable {
  static final int NO_ROW = -1;

  private static final int ROW_BITS = 8;
  private static final int IDENTITY_BITS = 16;

  /** Counts the times that the table was emptied. */
  int epoch;

  private final Heap heap;
  private final PlaceTable ownPlaces;
  private final int[] layouts;
  private final int[] prototypes;
  private final int[] keys;

  /** A prototype or its overflow array; {@code nil} where the object itself has the key. */
  private final int[] holders;

  private final int[] places = new int[1 << ROW_BITS];
  private final TwoRows choice = new TwoRows(ROW_BITS);
  private final BitSet passed = new BitSet();

  InheritanceTable(Heap heap, PlaceTable ownPlaces) {
    this.heap = heap;
    this.ownPlaces = ownPlaces;
    layouts = heap.roots.newWeakBlock("heirs' layouts", places.length).words;
    prototypes = heap.roots.newWeakBlock("heirs' prototypes", places.length).words;
    keys = heap.roots.newWeakBlock("inherited keys", places.length).words;
    holders = heap.roots.newWeakBlock("holders of inherited keys", places.length).words;
  }

  /** {@link #NO_ROW} if the key is not there or a dictionary is in the way. */
  int rowOf(int object, int key) {
    int layout = heap.slot(object, Format.OBJECT_LAYOUT);
    int prototype = heap.slot(object, ShapeFormat.PROTOTYPE);
    int hash = ((layout ^ key) * GOLDEN_RATIO + prototype) * GOLDEN_RATIO;
    int row = hash >>> (Integer.SIZE - ROW_BITS);
    return isFor(row, layout, prototype, key) ? row : findSlowly(hash, object, key);
  }

  private boolean isFor(int row, int layout, int prototype, int key) {
    return layouts[row] == layout && prototypes[row] == prototype && keys[row] == key;
  }

  int holder(int row) {
    return heap.readWeak(holders, row);
  }

  int place(int row) {
    return places[row];
  }

  /** The value for an object, given its row's holder and place. */
  int read(int holder, int place, int object) {
    return holder == Word.NIL ? PropertyPlaces.read(heap, object, place) : heap.slot(holder, place);
  }

  private int findSlowly(int hash, int object, int key) {
    int row = choice.second(hash);
    int layout = heap.slot(object, Format.OBJECT_LAYOUT);
    if (isFor(row, layout, heap.slot(object, ShapeFormat.PROTOTYPE), key)) {
      return row;
    }
    row = choice.toFill(hash, layouts);
    return learn(row, object, key) ? row : NO_ROW;
  }

  private boolean learn(int row, int object, int key) {
    int holder = object;
    int place = ownPlaces.placeOf(heap.slot(holder, Format.OBJECT_LAYOUT), key);
    while (place == PropertyPlaces.NOWHERE
        && heap.slot(holder, ShapeFormat.PROTOTYPE) != Word.NIL) {
      holder = heap.slot(holder, ShapeFormat.PROTOTYPE);
      passed.set(hashOf(holder));
      place = ownPlaces.placeOf(heap.slot(holder, Format.OBJECT_LAYOUT), key);
    }
    if (PropertyPlaces.exists(place)) {
      layouts[row] = heap.slot(object, Format.OBJECT_LAYOUT);
      prototypes[row] = heap.slot(object, ShapeFormat.PROTOTYPE);
      keys[row] = key;
      boolean overflows = holder != object && place < 0;
      holders[row] =
          overflows ? PropertyPlaces.overflow(heap, holder) : holder == object ? Word.NIL : holder;
      places[row] = overflows ? ~place : place;
    }
    return PropertyPlaces.exists(place);
  }

  /** Must be called when an object gets another layout or prototype. */
  void shapeChanged(int object) {
    if (passed.get(hashOf(object))) {
      epoch++;
      passed.clear();
      Arrays.fill(layouts, Word.NIL);
    }
  }

  private int hashOf(int object) {
    return (heap.raw(object, Format.OBJECT_IDENTITY) * GOLDEN_RATIO)
        >>> (Integer.SIZE - IDENTITY_BITS);
  }
}
