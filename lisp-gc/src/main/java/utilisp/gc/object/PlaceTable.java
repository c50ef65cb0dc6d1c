package utilisp.gc.object;

import static utilisp.gc.table.Hashing.GOLDEN_RATIO;

import utilisp.gc.Format;
import utilisp.gc.Heap;

/**
 * Remembers where layouts keep keys, and which keys they lack. Layouts never change, so no row goes
 * stale. The cells are weak roots that are only compared, and so need no read barrier: a pointer
 * that has moved, or that an incremental collector has yet to update, is a miss.
 */
final class PlaceTable {
  private static final int ROW_BITS = 8;

  private final Heap heap;
  private final Shapes shapes;
  private final int[] layouts;
  private final int[] keys;
  private final int[] places = new int[1 << ROW_BITS];

  PlaceTable(Heap heap, Shapes shapes) {
    this.heap = heap;
    this.shapes = shapes;
    layouts = heap.roots.newWeakBlock("known layouts", places.length).words;
    keys = heap.roots.newWeakBlock("known keys", places.length).words;
  }

  /** A place, {@link PropertyPlaces#NOWHERE}, or {@link PropertyPlaces#IN_DICTIONARY}. */
  int placeOf(int layout, int key) {
    int row = ((layout * GOLDEN_RATIO + key) * GOLDEN_RATIO) >>> (Integer.SIZE - ROW_BITS);
    return layouts[row] == layout && keys[row] == key ? places[row] : learnSlowly(row, layout, key);
  }

  private int learnSlowly(int row, int layout, int key) {
    int map = heap.slot(layout, Format.LAYOUT_MAP);
    int index = shapes.indexOf(map, key);
    int missing = shapes.isDictionary(map) ? PropertyPlaces.IN_DICTIONARY : PropertyPlaces.NOWHERE;
    layouts[row] = layout;
    keys[row] = key;
    places[row] =
        index == Shapes.NO_INDEX ? missing : PropertyPlaces.of(index, shapes.cells(layout));
    return places[row];
  }
}
