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
 * @param numbers each row's place, at the index where the row begins
 */
@SuppressWarnings("ArrayRecordComponent")
public record MethodCache(
    ObjectStore store,
    InheritanceTable table,
    Heap heap,
    RootBlock block,
    int[] cells,
    int[] numbers) {
  private static final int PROTOTYPE = 0;
  private static final int LAYOUT = 1;
  private static final int HOLDER = 2;
  private static final int ROW_CELLS = 3;
  private static final int ROWS = 6;
  static final int CELLS = ROWS * ROW_CELLS;

  // Two numbers at indexes where no row begins.
  private static final int MISSES = 1;
  private static final int EPOCH = 2;

  /** Rows are seldom replaced, or a site that meets many kinds of object would only ever learn. */
  private static final int MISSES_UNTIL_EMPTIED = 1024;

  /** As {@link ObjectStore#get}. */
  public int get(int object, int key) {
    if (numbers[EPOCH] == table.epoch) {
      int layout = heap.slot(object, Format.OBJECT_LAYOUT);
      int prototype = heap.slot(object, ShapeFormat.PROTOTYPE);
      for (int row = 0; row < CELLS; row += ROW_CELLS) {
        if (cells[row + PROTOTYPE] == prototype && cells[row + LAYOUT] == layout) {
          return table.read(heap.readWeak(cells, row + HOLDER), numbers[row], object);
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
    if (numbers[EPOCH] != table.epoch || ++numbers[MISSES] % MISSES_UNTIL_EMPTIED == 0) {
      numbers[EPOCH] = table.epoch;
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
      numbers[row] = table.place(source);
    }
    return table.read(table.holder(source), table.place(source), object);
  }
}
