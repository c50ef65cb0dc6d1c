package utilisp.gc.collector.refcount;

import java.util.function.IntConsumer;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.ObjectModel;
import utilisp.gc.heap.fusuma.Pointer;
import utilisp.gc.mark.AddressStack;
import utilisp.gc.space.freelist.FreeListSpace;

/**
 * One step of deferred counting. An object in the zero count table that no root points to is dead:
 * its slots are uncounted, which may bring more objects into the table, and its words are freed.
 * Nothing is traced, and a long vector is let go in pieces.
 */
final class Reconciler {
  private static final int NONE = 0;
  private static final int PIECE_SLOTS = 128;

  private final FusumaHeap heap;
  private final FreeListSpace space;
  private final Counts counts;

  /** The entries that a root points to, which go back into the table. */
  private final AddressStack rooted = new AddressStack();

  /** The dead object being let go, and where its tail slots that still count begin. */
  private int dying = NONE;

  private int nextCell;

  /** Neighbours die together, so they are gathered into one run before they are freed. */
  private int runStart;

  private int runEnd;

  private int roots;

  /** Sets or clears the mark of what a root points to. */
  private final class RootMarker implements IntConsumer {
    private final int mark;

    RootMarker(int mark) {
      this.mark = mark;
    }

    @Override
    public void accept(int cell) {
      int pointer = Word.symbolOf(heap.roots.get(cell));
      if (Pointer.isMovable(pointer)) {
        int[] memory = heap.memory();
        int object = Word.address(pointer);
        Header.requireObject(object, memory[object]);
        memory[object] = (memory[object] & ~Header.MARK) | mark;
        roots++;
      }
    }
  }

  private final RootMarker markRoot = new RootMarker(Header.MARK);
  private final RootMarker unmarkRoot = new RootMarker(0);

  Reconciler(FusumaHeap heap, FreeListSpace space, Counts counts) {
    this.heap = heap;
    this.space = space;
    this.counts = counts;
  }

  /** Frees until the table is done or the budget spent; returns whether it is done. */
  boolean reconcile(long budgetWords) {
    space.closeWindow();
    heap.passEnded("mark what roots hold", forEachRoot(markRoot), "roots");

    int[] memory = heap.memory();
    long work = 0;
    while (work < budgetWords && hasWork()) {
      work += dying != NONE ? letGo(memory) : examine(memory, counts.zeroCountTable.pop());
    }
    freeRun();
    boolean done = !hasWork();
    heap.passEnded("free zero counts", work, "words");

    while (!rooted.isEmpty()) {
      counts.zeroCountTable.push(rooted.pop());
    }
    heap.passEnded("unmark what roots hold", forEachRoot(unmarkRoot), "roots");
    return done;
  }

  /** A backup trace frees the object that was being let go. */
  void forget() {
    dying = NONE;
  }

  /** Weak roots count as roots here: only a trace can tell when to clear them. */
  private int forEachRoot(RootMarker marker) {
    roots = 0;
    heap.roots.forEachStrong(marker);
    heap.roots.forEachWeak(marker);
    return roots;
  }

  private boolean hasWork() {
    return dying != NONE || !counts.zeroCountTable.isEmpty();
  }

  /** Returns the work done, as does {@link #letGo}. */
  private int examine(int[] memory, int object) {
    int header = memory[object];
    if (Counts.countIn(header) > 0) {
      counts.leave(memory, object);
    } else if (Header.isMarked(header)) {
      rooted.push(object);
      return 0;
    } else if (Header.is(Kind.CONS, header)) {
      counts.decrement(memory, memory[object + 1 + Format.CDR]);
      counts.decrement(memory, memory[object + 1 + Format.CAR]);
      free(object, header);
      return 1 + Format.CONS_FIELDS;
    } else if (heap.model.hasSlots(header)) {
      dying = object;
      nextCell = ObjectModel.tail(memory, ObjectModel.payload(object, header), header);
    } else {
      free(object, header);
    }
    return 1;
  }

  /** The head goes last, since an object's layout tells where its other slots are. */
  private int letGo(int[] memory) {
    int header = memory[dying];
    int end = heap.model.end(memory, dying, header);
    int first = nextCell;
    nextCell = Math.min(end, first + PIECE_SLOTS);
    for (int cell = first; cell < nextCell; cell++) {
      counts.decrement(memory, memory[cell]);
      if (nextCell < end) {
        memory[cell] = Word.NIL;
      }
    }
    if (nextCell == end) {
      counts.decrement(memory, memory[ObjectModel.payload(dying, header)]);
      free(dying, header);
      dying = NONE;
    }
    return 1 + nextCell - first;
  }

  private void free(int object, int header) {
    int end = object + Header.size(heap.memory(), object, header);
    if (end == runStart) {
      runStart = object;
    } else if (object == runEnd) {
      runEnd = end;
    } else {
      freeRun();
      runStart = object;
      runEnd = end;
    }
  }

  private void freeRun() {
    if (runStart < runEnd) {
      space.free(runStart, runEnd);
    }
    runStart = NONE;
    runEnd = NONE;
  }
}
