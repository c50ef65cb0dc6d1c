package utilisp.core.lab;

import java.util.stream.IntStream;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Word;
import utilisp.gc.object.ShapeFormat;

/** Reads layouts and property maps, for the tools that show them. */
final class HiddenClasses {
  private HiddenClasses() {}

  static int[] keys(Heap heap, int map) {
    return IntStream.range(ShapeFormat.MAP_FIRST_KEY, heap.payloadWords(map))
        .map(offset -> heap.slot(map, offset))
        .toArray();
  }

  /** How many properties an object of this layout holds without an overflow array. */
  static int cells(Heap heap, int layout) {
    return Word.fixnumValue(heap.slot(layout, Format.LAYOUT_IN_OBJECT_COUNT))
        - ShapeFormat.RESERVED_CELLS;
  }
}
