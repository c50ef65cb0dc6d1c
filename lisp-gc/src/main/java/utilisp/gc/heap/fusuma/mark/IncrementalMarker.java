package utilisp.gc.heap.fusuma.mark;

import java.util.function.IntConsumer;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.ObjectModel;
import utilisp.gc.heap.fusuma.Pointer;
import utilisp.gc.mark.AddressStack;
import utilisp.gc.weak.Tracer;
import utilisp.gc.weak.WeakPhases;

/**
 * A marker that can stop after any few slots. An object is <em>white</em> until it is marked, then
 * <em>grey</em> while it waits on the stack, and <em>black</em> once its slots have been scanned.
 */
public final class IncrementalMarker implements Tracer {
  /** In the header of an object that turned grey during the mourning, until it is scanned. */
  private static final int LATE = Header.FLAG;

  /** A longer object is scanned in pieces of so many slots. */
  private static final int PIECE_SLOTS = 128;

  /** Words of work that handling one weak object counts for. */
  private static final int WEAK_VISIT_WORDS = 2;

  private final FusumaHeap heap;
  private final WeakPhases weak;
  private final AddressStack grey = new AddressStack();

  /** The slots that are left of the object being scanned: {@code [nextCell, endCell)}. */
  private int nextCell;

  private int endCell;

  private long work;
  private int markedWords;
  private int roots;

  private final IntConsumer shadeRoot =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          shade(Word.symbolOf(heap.roots.get(cell)));
          roots++;
        }
      };

  private final IntConsumer shadeSlot =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          shade(heap.memory()[cell]);
        }
      };

  public IncrementalMarker(FusumaHeap heap) {
    this.heap = heap;
    weak = heap.weakPhases;
  }

  /** Begins a trace by making what the roots point to grey; returns the number of roots. */
  public int shadeRoots() {
    markedWords = 0;
    roots = 0;
    ObjectModel.forEachFixedSlot(shadeSlot);
    heap.roots.forEachStrong(shadeRoot);
    return roots;
  }

  /** Makes a white object grey. Any other word is left alone. */
  public void shade(int word) {
    if (Pointer.isMovable(word)) {
      int[] memory = heap.memory();
      int object = Word.address(word);
      int header = WeakPhases.isAwaited(memory[object]) ? weak.wake(object) : memory[object];
      if (!Header.isMarked(header)) {
        Header.requireObject(object, header);
        memory[object] = header | Header.MARK | (weak.isMourning() ? LATE : 0);
        markedWords += Header.size(memory, object, header);
        grey.push(object);
      }
    }
  }

  /** Works until the budget is spent; false if the trace came to its end first. */
  public boolean advance(long budgetWords) {
    long start = work;
    while (work - start < budgetWords) {
      if (hasGrey() && !weak.isMourning()) {
        scanPiece();
      } else if (weak.advance(this)) {
        work += WEAK_VISIT_WORDS;
      } else {
        return false;
      }
    }
    return true;
  }

  /** Words scanned so far, in all traces. */
  public long work() {
    return work;
  }

  /** The words of the objects that this trace has shaded. */
  public int markedWords() {
    return markedWords;
  }

  private boolean hasGrey() {
    return nextCell < endCell || !grey.isEmpty();
  }

  private void scanPiece() {
    int[] memory = heap.memory();
    if (nextCell == endCell) {
      beginScan(memory, grey.pop());
    }
    int first = nextCell;
    nextCell = Math.min(endCell, first + PIECE_SLOTS);
    // Last slot first: the stack then stays shallow along a list.
    for (int cell = nextCell - 1; cell >= first; cell--) {
      shade(memory[cell]);
    }
    work += 1 + nextCell - first;
  }

  private void beginScan(int[] memory, int object) {
    int header = memory[object];
    if ((header & LATE) != 0) {
      memory[object] = header & ~LATE;
    }
    if (Header.is(Kind.CONS, header)) {
      nextCell = object + 1;
      endCell = nextCell + Format.CONS_FIELDS;
    } else if (Header.isWeak(header)) {
      weak.discover(Pointer.to(object, header), Header.kind(header));
    } else if (heap.model.hasSlots(header)) {
      int head = ObjectModel.payload(object, header);
      shade(memory[head]);
      nextCell = ObjectModel.tail(memory, head, header);
      endCell = heap.model.end(memory, object, header);
    }
  }

  @Override
  public boolean isReached(int pointer) {
    return !Pointer.isMovable(pointer) || Header.isMarked(heap.memory()[Word.address(pointer)]);
  }

  @Override
  public boolean isScanned(int pointer) {
    return (heap.memory()[Word.address(pointer)] & LATE) == 0;
  }

  @Override
  public int trace(int pointer) {
    shade(pointer);
    return pointer;
  }

  @Override
  public void drain() {
    while (hasGrey()) {
      scanPiece();
    }
  }
}
