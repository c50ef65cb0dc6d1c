package utilisp.gc.object;

import java.util.Arrays;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/**
 * The inline cache of a site that always looks up one key, which is mostly inherited. It has copies
 * of a few rows of the {@link InheritanceTable}, which hold until that is emptied. A row says where
 * the value lies and not what it is, so a store into a prototype need not tell it.
 *
 * <p>It is a record for the same reason as a {@link PropertyCache}.
 *
 * @param block to be released when the site's code dies
 * @param cells weak roots, in rows
 * @param places each row's place, at the index where the row begins
 */
@SuppressWarnings("ArrayRecordComponent")
public record MethodCache(
    ObjectStore store,
    InheritanceTable table,
    Heap heap,
    RootBlock block,
    int[] cells,
    int[] places,
    Age age) {
  private static final int PROTOTYPE = 0;
  private static final int LAYOUT = 1;
  private static final int HOLDER = 2;
  private static final int ROW_CELLS = 3;
  private static final int ROWS = 6;
  static final int CELLS = ROWS * ROW_CELLS;

  /** Rows are seldom replaced, or a site that meets many kinds of object would only ever learn. */
  private static final int MISSES_UNTIL_EMPTIED = 1024;

  /** What decides when the rows are forgotten. */
  static final class Age {
    /** The table's, when the rows were last emptied. */
    private int epoch;

    private int misses;
  }

  /** As {@link ObjectStore#get}. */
  public int get(int object, int key) {
    if (age.epoch == table.epoch) {
      int layout = heap.slot(object, Format.OBJECT_LAYOUT);
      int prototype = heap.slot(object, ShapeFormat.PROTOTYPE);
      for (int row = 0; row < CELLS; row += ROW_CELLS) {
        if (cells[row + PROTOTYPE] == prototype && cells[row + LAYOUT] == layout) {
          return table.read(heap.readWeak(cells, row + HOLDER), places[row], object);
        }
      }
    }
    return getSlowly(object, key);
  }

  private int getSlowly(int object, int key) {
    int source = table.rowOf(object, key);
    if (source == InheritanceTable.NO_ROW) {
      return store.get(object, key);
    }
    if (age.epoch != table.epoch || ++age.misses % MISSES_UNTIL_EMPTIED == 0) {
      age.epoch = table.epoch;
      Arrays.fill(cells, Word.NIL);
    }
    if (cells[CELLS - ROW_CELLS + LAYOUT] == Word.NIL) {
      int row = 0;
      while (cells[row + LAYOUT] != Word.NIL) {
        row += ROW_CELLS;
      }
      cells[row + PROTOTYPE] = heap.slot(object, ShapeFormat.PROTOTYPE);
      cells[row + LAYOUT] = heap.slot(object, Format.OBJECT_LAYOUT);
      cells[row + HOLDER] = table.holder(source);
      places[row] = table.place(source);
    }
    return table.read(table.holder(source), table.place(source), object);
  }
}
