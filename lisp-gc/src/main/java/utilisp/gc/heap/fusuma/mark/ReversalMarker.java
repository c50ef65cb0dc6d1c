package utilisp.gc.heap.fusuma.mark;

import static utilisp.gc.mark.MarkSpace.NONE;

import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.ObjectModel;
import utilisp.gc.heap.fusuma.Pointer;
import utilisp.gc.mark.Marker;

/**
 * Schorr and Waite's pointer reversal, with no work space. In each object on the path from the
 * root, the slot that was followed holds a link to the object before, and a cursor says which slot
 * that is: the header's, or the last word of a large object.
 *
 * <p>Slots are visited from the last to the head, so an object's layout pointer stays in place for
 * as long as it is needed. The layout's own pointer to its map does not: the map may lead to more
 * objects of that layout. While that slot is reversed, as its link's top bits show, the layout
 * needs no cursor and keeps the map's count of special cells there instead.
 */
final class ReversalMarker implements Marker {
  /** The path begins at the address of {@code nil}, which is never entered. */
  private static final int ROOT = 0;

  private static final int DONE = -1;

  private final FusumaHeap heap;
  private final Marking marking;

  ReversalMarker(FusumaHeap heap, Marking marking) {
    this.heap = heap;
    this.marking = marking;
  }

  @Override
  public void markFrom(int value) {
    int object = marking.mark(value);
    if (object == NONE) {
      return;
    }
    int[] memory = heap.memory();
    int parent = ROOT;
    int cell = lastSlot(memory, object);
    while (cell != DONE || parent != ROOT) {
      if (cell == DONE) {
        int child = object;
        object = parent;
        cell = recallSlot(memory, object);
        parent = Word.address(Word.symbolOf(memory[cell]));
        memory[cell] = Pointer.to(child, memory[child]);
        cell = slotBefore(memory, object, cell);
        continue;
      }
      int child = marking.mark(memory[cell]);
      if (child == NONE) {
        cell = slotBefore(memory, object, cell);
      } else {
        rememberSlot(memory, object, cell);
        memory[cell] = Word.BOUND_TAG | Word.pointer(parent);
        parent = object;
        object = child;
        cell = lastSlot(memory, object);
      }
    }
  }

  private int lastSlot(int[] memory, int object) {
    return slotBefore(memory, object, heap.model.end(memory, object, memory[object]));
  }

  private static int slotBefore(int[] memory, int object, int cell) {
    int header = memory[object];
    int head = ObjectModel.payload(object, header);
    if (cell == head) {
      return DONE;
    }
    return cell > tail(memory, head, header) ? cell - 1 : head;
  }

  private static int tail(int[] memory, int head, int header) {
    if (Header.is(Kind.OBJECT, header) && hasReversedMap(memory, Word.address(memory[head]))) {
      return head + Format.OBJECT_FIRST_CELL + Header.cursor(memory[Word.address(memory[head])]);
    }
    return ObjectModel.tail(memory, head, header);
  }

  private static void rememberSlot(int[] memory, int object, int cell) {
    int header = memory[object];
    if (Header.is(Kind.LAYOUT, header) && cell == mapSlot(object, header)) {
      int special = ObjectModel.specialCount(memory, Pointer.to(object, header));
      assert special <= ObjectModel.MAX_SPECIAL_COUNT : "too many special cells";
      memory[object] = Header.withCursor(header, special);
    } else if (Header.isLarge(header)) {
      memory[object + Header.size(memory, object) - 1] = cell;
    } else {
      memory[object] = Header.withCursor(header, cell - object);
    }
  }

  /** The reversed slot of an object on the path. Undoes {@link #rememberSlot}. */
  private static int recallSlot(int[] memory, int object) {
    int header = memory[object];
    memory[object] = Header.withCursor(header, 0);
    if (hasReversedMap(memory, object)) {
      return mapSlot(object, header);
    }
    if (!Header.isLarge(header)) {
      return object + Header.cursor(header);
    }
    int size = Header.size(memory, object);
    int cell = memory[object + size - 1];
    memory[object + size - 1] = size;
    return cell;
  }

  private static boolean hasReversedMap(int[] memory, int object) {
    int header = memory[object];
    return Header.is(Kind.LAYOUT, header) && Word.isBoundSymbol(memory[mapSlot(object, header)]);
  }

  private static int mapSlot(int layout, int header) {
    return ObjectModel.payload(layout, header) + Format.LAYOUT_MAP;
  }
}
