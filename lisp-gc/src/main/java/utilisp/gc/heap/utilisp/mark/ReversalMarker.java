package utilisp.gc.heap.utilisp.mark;

import static utilisp.gc.Word.LOW_MASK;
import static utilisp.gc.Word.address;
import static utilisp.gc.Word.pointer;

import utilisp.gc.Format;
import utilisp.gc.Word;
import utilisp.gc.heap.utilisp.Header;
import utilisp.gc.heap.utilisp.UtilispObjects;

/**
 * Marking by pointer reversal (Schorr and Waite 1967) with stop bits: section 3.1 of Takahashi's
 * paper. Its whole state is the present cell and the head of the reversed path.
 *
 * <p>Entering an object puts the stop bit on its first slot and goes to its last. The marker works
 * down in address until it meets that bit, so it needs no index. Two cases need more:
 *
 * <ul>
 *   <li>A vector entered through a reference keeps the reference's offset in its tag, with the stop
 *       bit on, so that the same reference is put back (figure 9).
 *   <li>In a code piece or an object, raw words part the first slot from the rest. The rest begin
 *       with both bits, and the size word, which counts the raw words, changes places with the last
 *       of them to show the way across (figure 8).
 * </ul>
 */
final class ReversalMarker extends Marks {
  /** No cell: this one is {@code nil}'s, which is never entered. */
  private static final int NONE = 0;

  ReversalMarker(UtilispObjects heap) {
    super(heap);
  }

  @Override
  public int trace(int root) {
    int[] cells = memory;
    int path = NONE;
    int cell = enter(root);
    while (cell != NONE) {
      int last = enter(cells[cell]);
      if (last != NONE) {
        cells[cell] = pointer(path) | (cells[cell] & LOW_MASK);
        path = cell;
        cell = last;
        continue;
      }
      while ((cells[cell] & STOP) != 0 && !beginsSecondRun(cell)) {
        int finished = leave(cell);
        if (path == NONE) {
          return root;
        }
        cell = path;
        path = address(cells[cell]);
        cells[cell] = finished | (cells[cell] & LOW_MASK);
      }
      cell = (cells[cell] & STOP) == 0 ? cell - 1 : crossRawWords(cell);
    }
    return root;
  }

  /** Marks what a word points to and returns its last slot, or NONE if there is nothing to do. */
  private int enter(int word) {
    if (!UtilispObjects.isMovable(word)) {
      return NONE;
    }
    int address = address(word);
    if (address >= listsStart) {
      return markCons(address) ? open(address, Format.CONS_FIELDS) : NONE;
    }
    if (address < othersStart) {
      return markSymbol(address) ? open(address, Format.SYMBOL_FIELDS) : NONE;
    }
    return enterOther(address);
  }

  private int open(int firstSlot, int slots) {
    memory[firstSlot] |= STOP;
    return firstSlot + slots - 1;
  }

  private int enterOther(int address) {
    int object = objectAt(address);
    if (!markOther(object)) {
      return NONE;
    }
    int first = object + Header.WORDS;
    int size = memory[object + Header.SIZE];
    int payload = Header.payloadWords(memory[object], size);
    int raw = Header.rawWords(memory[object], size);
    if (address != object) {
      memory[object] = Word.OBJECT_TAG | pointer(address - first) | STOP | MARK;
    } else if (1 + raw >= payload) {
      return open(first, 1);
    } else if (raw > 0) {
      memory[first + raw + 1] |= STOP | MARK;
      swap(object + Header.SIZE, first + raw);
    }
    return open(first, payload);
  }

  /** Of the slots in the others region, only the one after raw words ever has a mark bit. */
  private boolean beginsSecondRun(int cell) {
    return isOther(cell) && isSet(memory[cell]);
  }

  /** Goes from the finished slots after an object's raw words to the slot before them. */
  private int crossRawWords(int cell) {
    memory[cell] &= ~LOW_MASK;
    int first = cell - 1 - Header.splitRawWords(memory[cell - 1]);
    swap(first - Header.WORDS + Header.SIZE, cell - 1);
    return first;
  }

  /** Clears the stop bit of a finished object, and returns the pointer by which it was entered. */
  private int leave(int firstSlot) {
    memory[firstSlot] &= ~STOP;
    if (!isOther(firstSlot)) {
      return pointer(firstSlot);
    }
    int object = firstSlot - Header.WORDS;
    int tag = memory[object];
    if ((tag & STOP) == 0) {
      return pointer(object);
    }
    memory[object] = Header.VECTOR | MARK;
    return pointer(firstSlot + address(tag & ~Word.OBJECT_TAG));
  }

  private void swap(int one, int other) {
    int word = memory[one];
    memory[one] = memory[other];
    memory[other] = word;
  }
}
