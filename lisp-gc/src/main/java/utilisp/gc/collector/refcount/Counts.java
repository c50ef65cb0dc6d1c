package utilisp.gc.collector.refcount;

import java.util.function.IntConsumer;
import utilisp.gc.HeapView;
import utilisp.gc.Word;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.ObjectModel;
import utilisp.gc.heap.fusuma.Pointer;
import utilisp.gc.mark.AddressStack;

/**
 * The number of heap slots that point to each object, kept in its header's note, and the <em>zero
 * count table</em> of the objects to which none does. Roots are not counted. A count that reaches
 * the note's limit is <em>stuck</em>, and stays there until all are counted again.
 *
 * <p><b>The invariant:</b> an object whose count is zero is in the table, or is being freed. The
 * table may also hold objects whose counts have risen since.
 */
final class Counts {
  private static final int STUCK = Header.FIELD_MAX;
  private static final int ONE = Header.withNote(0, 1);
  private static final int IN_TABLE = Header.FLAG;

  final AddressStack zeroCountTable = new AddressStack();
  private final FusumaHeap heap;

  private final IntConsumer countSlot =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          increment(heap.memory(), heap.memory()[cell]);
        }
      };

  Counts(FusumaHeap heap) {
    this.heap = heap;
  }

  static int countIn(int header) {
    return Header.note(header);
  }

  void increment(int[] memory, int word) {
    if (Pointer.isMovable(word) && countIn(memory[Word.address(word)]) != STUCK) {
      memory[Word.address(word)] += ONE;
    }
  }

  void decrement(int[] memory, int word) {
    if (Pointer.isMovable(word)) {
      int object = Word.address(word);
      int header = memory[object];
      if (countIn(header) != STUCK) {
        memory[object] = header - ONE;
        if (countIn(header) == 1 && (header & IN_TABLE) == 0) {
          enter(memory, object);
        }
      }
    }
  }

  void enter(int[] memory, int object) {
    memory[object] |= IN_TABLE;
    zeroCountTable.push(object);
  }

  /** Notes that an object is no longer in the table. */
  void leave(int[] memory, int object) {
    memory[object] &= ~IN_TABLE;
  }

  /** Empties the table and makes every count zero, in a heap that has just been swept. */
  void clearAll() {
    zeroCountTable.clear();
    int[] memory = heap.memory();
    for (int scan = objectFrom(Word.FIXED_WORDS); scan < memory.length; scan = objectAfter(scan)) {
      memory[scan] = Header.withNote(memory[scan], 0) & ~IN_TABLE;
    }
  }

  /** After {@link #clearAll}: counts every pointer afresh. */
  void countAgain() {
    int[] memory = heap.memory();
    ObjectModel.forEachFixedSlot(countSlot);
    for (int scan = objectFrom(Word.FIXED_WORDS); scan < memory.length; scan = objectAfter(scan)) {
      heap.model.forEachSlot(memory, scan, countSlot);
    }
  }

  /** After {@link #countAgain}: enters a live object that only roots lead to. */
  void enterIfUncounted(int[] memory, int word) {
    if (Pointer.isMovable(word)) {
      int header = memory[Word.address(word)];
      if (countIn(header) == 0 && (header & IN_TABLE) == 0) {
        enter(memory, Word.address(word));
      }
    }
  }

  private int objectAfter(int object) {
    return objectFrom(object + Header.size(heap.memory(), object));
  }

  /** A sweep leaves no two free chunks side by side. */
  private int objectFrom(int address) {
    int[] memory = heap.memory();
    return address < memory.length && Header.isFree(memory[address])
        ? address + Header.size(memory, address)
        : address;
  }

  /** Counts again, on the side, and compares. */
  void check(HeapView.Faults faults) {
    int[] memory = heap.memory();
    byte[] found = new byte[memory.length];
    IntConsumer count =
        cell -> {
          int target = Word.address(memory[cell]);
          if (Pointer.isMovable(memory[cell]) && target < found.length && found[target] < STUCK) {
            found[target]++;
          }
        };
    heap.forEachObject(object -> heap.forEachSlot(object, count));
    heap.forEachObject(object -> {
      if (Pointer.isMovable(object)) {
        checkCount(Word.address(object), found[Word.address(object)], faults);
      }
    });
  }

  private void checkCount(int object, int slots, HeapView.Faults faults) {
    int header = heap.memory()[object];
    if (countIn(header) != slots && countIn(header) != STUCK) {
      throw faults.at(
          object,
          "the reference count is "
              + countIn(header)
              + ", and the slots that point here are "
              + slots);
    }
    if (countIn(header) == 0 && (header & IN_TABLE) == 0) {
      throw faults.at(object, "an object with a count of zero is not in the zero count table");
    }
  }
}
