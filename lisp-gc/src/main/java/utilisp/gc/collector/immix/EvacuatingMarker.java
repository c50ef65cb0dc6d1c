package utilisp.gc.collector.immix;

import java.util.function.IntConsumer;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.ObjectModel;
import utilisp.gc.heap.fusuma.Pointer;
import utilisp.gc.mark.AddressStack;
import utilisp.gc.space.line.LineSpace;
import utilisp.gc.weak.Tracer;
import utilisp.gc.weak.WeakPhases;

/**
 * Immix's one pass: a depth-first trace that marks an object where it is, or copies it out of a
 * block that is being evacuated. The pointer to its copy replaces an object's header. Its payload
 * stays, so the old copy of a layout still says where an object's slots are.
 */
final class EvacuatingMarker implements Tracer {
  private final FusumaHeap heap;
  private final LineSpace space;
  private final AddressStack unscanned = new AddressStack();
  private int marked;
  private long evacuated;

  private final IntConsumer traceRoot =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          int word = heap.roots.get(cell);
          heap.roots.set(cell, trace(Word.symbolOf(word)) | (word & Word.BOUND_TAG));
          drain();
        }
      };

  private final IntConsumer traceFixedSlot =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          traceSlot(heap.memory(), cell);
        }
      };

  EvacuatingMarker(FusumaHeap heap, LineSpace space) {
    this.heap = heap;
    this.space = space;
  }

  /** Marks all that is reachable, and reports its two passes. */
  void run() {
    marked = 0;
    ObjectModel.forEachFixedSlot(traceFixedSlot);
    heap.roots.forEachStrong(traceRoot);
    drain();
    heap.passEnded("mark and evacuate", marked, "objects");
    heap.passEnded("settle weak objects", heap.weakPhases.finish(this), "visits");
  }

  /** The objects that have been moved, in all traces. */
  long evacuated() {
    return evacuated;
  }

  @Override
  public int trace(int pointer) {
    int from = Word.address(pointer);
    return space.isMarked(from) ? pointer : reach(heap.memory(), pointer, from);
  }

  private int reach(int[] memory, int pointer, int from) {
    int header = memory[from];
    if (Word.isPointer(header)) {
      return header;
    }
    if (WeakPhases.isAwaited(header)) {
      header = heap.weakPhases.wake(from);
    }
    Header.requireObject(from, header);
    int words = Header.size(memory, from, header);
    int to = space.destination(from, words);
    if (to != from) {
      System.arraycopy(memory, from, memory, to, words);
      memory[from] = Pointer.moved(pointer, to);
      evacuated++;
    }
    space.mark(to, words);
    marked++;
    unscanned.push(to);
    return Pointer.moved(pointer, to);
  }

  @Override
  public void drain() {
    int[] memory = heap.memory();
    while (!unscanned.isEmpty()) {
      int object = unscanned.pop();
      int header = memory[object];
      if (Header.is(Kind.CONS, header)) {
        traceSlot(memory, object + 1 + Format.CDR);
        traceSlot(memory, object + 1 + Format.CAR);
      } else {
        scanOther(memory, object, header);
      }
    }
  }

  private void scanOther(int[] memory, int object, int header) {
    if (Header.isWeak(header)) {
      heap.weakPhases.discover(Pointer.to(object, header), Header.kind(header));
    } else if (heap.model.hasSlots(header)) {
      int head = ObjectModel.payload(object, header);
      int tail = ObjectModel.tail(memory, head, header);
      for (int cell = heap.model.end(memory, object, header) - 1; cell >= tail; cell--) {
        traceSlot(memory, cell);
      }
      traceSlot(memory, head);
    }
  }

  private void traceSlot(int[] memory, int cell) {
    int word = memory[cell];
    if (Pointer.isMovable(word)) {
      int traced = trace(word);
      if (traced != word) {
        memory[cell] = traced;
      }
    }
  }

  @Override
  public boolean isReached(int pointer) {
    int address = Word.address(pointer);
    return space.isMarked(address) || Word.isPointer(heap.memory()[address]);
  }
}
