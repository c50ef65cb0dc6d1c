package utilisp.gc.heap.utilisp.mark;

import static utilisp.gc.Word.address;

import java.util.function.IntConsumer;
import utilisp.gc.MarkerKind;
import utilisp.gc.Word;
import utilisp.gc.heap.utilisp.Bounds;
import utilisp.gc.heap.utilisp.Header;
import utilisp.gc.heap.utilisp.UtilispObjects;
import utilisp.gc.heap.utilisp.VectorIndex;
import utilisp.gc.weak.Tracer;
import utilisp.gc.weak.WeakPhases;

/**
 * The mark bits of one collection, which a subclass sets in its own order. An object's is in its
 * first word. Compaction needs to know how many symbols and conses got one.
 */
public abstract sealed class Marks implements Tracer permits ReversalMarker, ScanningTracer {
  public static final int MARK = 0b01;
  public static final int STOP = 0b10;

  final int[] memory;
  final int othersStart;
  final int othersEnd;
  final int listsStart;
  final WeakPhases weak;
  private final UtilispObjects heap;
  private final VectorIndex vectors;

  private int symbols;
  private int others;
  private int conses;

  Marks(UtilispObjects heap) {
    this.heap = heap;
    memory = heap.memory();
    Bounds bounds = heap.bounds();
    othersEnd = bounds.othersEnd();
    othersStart = bounds.othersStart();
    listsStart = bounds.listsStart();
    vectors = heap.vectors();
    weak = heap.weakPhases;
  }

  /** Marks all that is reachable, settles what is weak, and reports these two passes. */
  public static Marks markReachable(UtilispObjects heap, MarkerKind kind) {
    Marks marks =
        kind == MarkerKind.REVERSAL ? new ReversalMarker(heap) : new ScanningTracer(heap, kind);
    marks.traceRoots();
    heap.monitor.passEnded(heap, "mark", marks.symbols + marks.others + marks.conses, "objects");
    heap.monitor.passEnded(heap, "ephemerons", marks.weak.finish(marks), "visits");
    return marks;
  }

  private void traceRoots() {
    for (int cell = 0; cell < Word.FIXED_WORDS; cell++) {
      trace(memory[cell]);
    }
    heap.roots.forEachStrong(
        new IntConsumer() {
          @Override
          public void accept(int root) {
            trace(Word.symbolOf(heap.roots.get(root)));
          }
        });
  }

  public static boolean isSet(int firstWord) {
    return (firstWord & MARK) != 0;
  }

  public int symbols() {
    return symbols;
  }

  public int conses() {
    return conses;
  }

  boolean isOther(int address) {
    return address >= othersStart && address < listsStart;
  }

  /** The address of the object that a pointer or a reference leads into. */
  int objectAt(int address) {
    return isOther(address) ? vectors.objectAt(address) : address;
  }

  /** Every marker finishes its work within {@link #trace}. */
  @Override
  public void drain() {}

  @Override
  public int anchor(int pointer) {
    return heap.anchor(pointer);
  }

  @Override
  public boolean isReached(int pointer) {
    return !UtilispObjects.isMovable(pointer) || isSet(memory[objectAt(address(pointer))]);
  }

  /** Marks a cons; false if it was marked already. */
  boolean markCons(int address) {
    if (!markCell(address)) {
      return false;
    }
    conses++;
    return true;
  }

  /** Marks a symbol; false if it was marked already. */
  boolean markSymbol(int address) {
    if (!markCell(address)) {
      return false;
    }
    symbols++;
    return true;
  }

  private boolean markCell(int address) {
    int first = memory[address];
    if (isSet(first)) {
      return false;
    }
    memory[address] = (WeakPhases.isAwaited(first) ? weak.wake(address) : first) | MARK;
    return true;
  }

  /** Marks an object of the others region; false if that leaves no slot to be traced. */
  boolean markOther(int address) {
    int tag = memory[address];
    if (isSet(tag)) {
      return false;
    }
    memory[address] = tag | MARK;
    others++;
    int size = memory[address + Header.SIZE];
    if (WeakPhases.isAwaited(size)) {
      size = weak.wake(address + Header.SIZE);
    }
    if (Header.isWeak(tag)) {
      weak.discover(Word.pointer(address), Header.kind(tag));
      return false;
    }
    return Header.hasSlots(tag, size);
  }
}
