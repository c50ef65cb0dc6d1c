package utilisp.gc.heap.fusuma.mark;

import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.MarkerKind;
import utilisp.gc.Word;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.ObjectModel;
import utilisp.gc.heap.fusuma.Pointer;
import utilisp.gc.mark.MarkSpace;
import utilisp.gc.mark.Marker;
import utilisp.gc.mark.RescanMarker;
import utilisp.gc.mark.ScanningMarker;
import utilisp.gc.mark.StackMarker;
import utilisp.gc.weak.Tracer;
import utilisp.gc.weak.WeakPhases;

/**
 * The mark phase: sets the mark bit of every live object but {@code nil} and {@code t}, settles the
 * weak objects and the weak roots, and counts what is live. The collector clears the marks.
 */
public final class Marking implements MarkSpace, Tracer {
  private final FusumaHeap heap;
  private final ObjectModel model;
  private final WeakPhases weak;
  private final Marker marker;

  private int[] memory;
  private List<HeapSpan> spans = List.of();
  private int liveConses;
  private int liveOthers;
  private int liveOtherWords;
  private int liveMetas;
  private int liveMetaWords;

  private final IntConsumer fromFixedSlot =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          marker.markFrom(memory[cell]);
        }
      };

  private final IntConsumer fromRoot =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          marker.markFrom(Word.symbolOf(heap.roots.get(cell)));
        }
      };

  /** The default marker is the stack, which is the fastest here. */
  public Marking(FusumaHeap heap, @Nullable MarkerKind kind) {
    this.heap = heap;
    model = heap.model;
    weak = heap.weakPhases;
    memory = heap.memory();
    if (kind == MarkerKind.REVERSAL) {
      marker = new ReversalMarker(heap, this);
    } else {
      marker = kind == MarkerKind.RESCAN ? new RescanMarker(this) : new StackMarker(this);
    }
  }

  /** Marks, and reports its two passes. */
  public void run() {
    memory = heap.memory();
    spans = heap.spans();
    liveConses = 0;
    liveOthers = 0;
    liveOtherWords = 0;
    liveMetas = 0;
    liveMetaWords = 0;
    ObjectModel.forEachFixedSlot(fromFixedSlot);
    heap.roots.forEachStrong(fromRoot);
    heap.passEnded("mark", liveObjects(), "objects");
    heap.passEnded("settle weak objects", weak.finish(this), "visits");
    // The heap may now get a larger array, and this one must be free to go.
    memory = new int[0];
  }

  /** As {@link Collector#occupiedWords}, for a collector that needs no room besides. */
  public long occupiedWords(Request request) {
    return (long) Word.FIXED_WORDS + liveWords() + request.words();
  }

  /** Reports a pass that walked all live objects. */
  public void scanEnded(String name) {
    heap.scanEnded(name, liveObjects(), "objects");
  }

  public int liveOrdinaryWords() {
    return liveWords() - liveMetaWords;
  }

  public int liveObjects() {
    return liveConses + liveOthers;
  }

  /** The words of all live objects, meta-objects among them. */
  public int liveWords() {
    return liveConses * Header.smallSize(model.consHeader) + liveOtherWords;
  }

  public int liveMetas() {
    return liveMetas;
  }

  public int liveMetaWords() {
    return liveMetaWords;
  }

  @Override
  public int mark(int word) {
    if (!Pointer.isMovable(word)) {
      return NONE;
    }
    int address = Word.address(word);
    int header = memory[address];
    if (header == model.consHeader) {
      memory[address] = header | Header.MARK;
      liveConses++;
      return address;
    }
    return Header.isHeader(header) && Header.isMarked(header) ? NONE : markOther(word, header);
  }

  private int markOther(int pointer, int firstWord) {
    int address = Word.address(pointer);
    int header = WeakPhases.isAwaited(firstWord) ? weak.wake(address) : firstWord;
    Header.requireObject(address, header);
    memory[address] = header | Header.MARK;
    int size = Header.size(memory, address, header);
    liveOthers++;
    liveOtherWords += size;
    if (Header.isMeta(header)) {
      liveMetas++;
      liveMetaWords += size;
    } else if (Header.isWeak(header)) {
      weak.discover(pointer, Header.kind(header));
    }
    return hasStrongSlots(header) ? address : NONE;
  }

  @Override
  public void scan(int address, ScanningMarker scanner) {
    int header = memory[address];
    if (Header.is(Kind.CONS, header)) {
      scanner.reach(memory[address + 1 + Format.CDR]);
      scanner.reach(memory[address + 1 + Format.CAR]);
    } else {
      scanOther(address, header, scanner);
    }
  }

  private void scanOther(int address, int header, ScanningMarker scanner) {
    if (hasStrongSlots(header)) {
      int head = ObjectModel.payload(address, header);
      int tail = ObjectModel.tail(memory, head, header);
      for (int cell = model.end(memory, address, header) - 1; cell >= tail; cell--) {
        scanner.reach(memory[cell]);
      }
      scanner.reach(memory[head]);
    }
  }

  @Override
  public int nextMarked(int address) {
    int after = address + Header.size(memory, address);
    for (int i = 0; i < spans.size(); i++) {
      HeapSpan span = spans.get(i);
      int at = Math.max(after, span.start());
      while (at < span.end()) {
        int header = WeakPhases.isAwaited(memory[at]) ? weak.displaced(memory[at]) : memory[at];
        if (Header.isMarked(header)) {
          return at;
        }
        at += Header.size(memory, at, header);
      }
    }
    throw new IllegalStateException("no marked object lies above " + address);
  }

  private boolean hasStrongSlots(int header) {
    return model.hasSlots(header) && !Header.isWeak(header);
  }

  @Override
  public boolean isReached(int pointer) {
    return !Pointer.isMovable(pointer) || Header.isMarked(memory[Word.address(pointer)]);
  }

  @Override
  public int trace(int pointer) {
    marker.markFrom(pointer);
    return pointer;
  }

  @Override
  public void drain() {
    // Nothing is left to do: trace has marked all that its argument leads to.
  }
}
