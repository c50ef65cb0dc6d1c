package utilisp.gc.driver;

import utilisp.gc.Cause;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.PauseKind;
import utilisp.gc.Word;

/** The course of every pause of one heap: collect, grow, and decide whether the heap is full. */
public final class PauseDriver {
  private static final int AS_NEEDED = 0;

  final StressCountdown countdown = new StressCountdown();
  final HeapSizing sizing;
  private final ManagedHeap heap;
  private final Collector collector;
  private final Headroom headroom;

  PauseDriver(ManagedHeap heap, Collector collector, HeapOptions options) {
    this.heap = heap;
    this.collector = collector;
    sizing = new HeapSizing(options);
    headroom = new Headroom(heap.weakness);
  }

  /**
   * The allocator's slow path: the address of room for an object, after any pause that it takes.
   */
  public int allocate(Kind kind, long wantedWords) {
    if (!sizing.couldHold(wantedWords)) {
      throw heap.exhausted(wantedWords);
    }
    int words = (int) wantedWords;
    boolean stressed = countdown.isDue();
    int address = stressed ? Collector.NO_ROOM : collector.take(kind, words);
    return address != Collector.NO_ROOM
        ? address
        : allocateAfterPause(new Request(stressed ? Cause.STRESS : Cause.ALLOCATION, kind, words));
  }

  private int allocateAfterPause(Request request) {
    int address = Collector.NO_ROOM;
    if (tryLesserPause(request)) {
      address = collector.take(request.kind(), request.words());
    }
    if (address == Collector.NO_ROOM && collect(request, AS_NEEDED)) {
      address = collector.take(request.kind(), request.words());
      if (address == Collector.NO_ROOM && growPastFragments(request)) {
        address = collector.take(request.kind(), request.words());
      }
    }
    if (address == Collector.NO_ROOM) {
      throw heap.exhausted(request.words());
    }
    return address;
  }

  /** Grows a heap that has free words enough, but not in one piece. */
  private boolean growPastFragments(Request request) {
    int words = (int) Math.min(sizing.maxWords(), 2L * (heapWords() + request.words()));
    return words > heapWords() && collect(request, words);
  }

  /** The words of a space of this size that allocation must leave free. They change at pauses. */
  public int heldWords(int spaceWords) {
    return headroom.heldWords(spaceWords);
  }

  /** Hears how little is in use after a step, so that headroom which was lent can be held again. */
  public void stepLeft(long occupiedWords) {
    headroom.recover(heapWords(), occupiedWords);
  }

  /** Whether a full collection that found so many {@link Collector#occupiedWords} would grow. */
  public boolean wouldGrow(long occupiedWords) {
    return sizing.wouldGrow(heapWords(), sizing.withRoots(occupiedWords, heap.roots.top));
  }

  void step() {
    if (!tryLesserPause(Request.ASKED)) {
      collect();
    }
  }

  void collect() {
    collect(Request.ASKED, AS_NEEDED);
  }

  boolean growTo(long bytes) {
    int before = heapWords();
    long words = (bytes + Word.BYTES - 1) / Word.BYTES;
    if (words > before && words <= sizing.maxWords()) {
      collect(Request.ASKED, (int) words);
    }
    return heapWords() > before;
  }

  /** Makes a step or a scavenge; false if a full collection is due instead. */
  private boolean tryLesserPause(Request request) {
    PauseKind kind = collector.pauseFor(request);
    if (kind == PauseKind.FULL) {
      return false;
    }
    heap.monitor.begin(heap, kind, request.cause(), request.words());
    collector.step(request);
    heap.monitor.end(heap);
    return true;
  }

  /** A full collection; returns whether the object that waits may be made. */
  private boolean collect(Request request, int orderedWords) {
    heap.monitor.begin(heap, PauseKind.FULL, request.cause(), request.words());
    sizing.collecting(request.cause(), heapWords());
    collector.trace(request);

    long live = collector.occupiedWords(request.withoutObject());
    long occupied = collector.occupiedWords(request);
    if (orderedWords == AS_NEEDED) {

      long needed = sizing.withRoots(occupied, heap.roots.top);
      grow(sizing.wordsFor(heapWords(), needed, Headroom.heapWordsFor(occupied)), occupied);
    } else {
      grow(orderedWords, request.words() == 0 ? orderedWords : occupied);
    }

    headroom.recover(heapWords(), occupied);
    boolean admitted = request.words() == 0 || headroom.admits(heapWords(), live, occupied - live);
    collector.reclaim(admitted ? request : request.withoutObject());
    heap.advanceMoveEpoch();
    heap.monitor.end(heap);
    return admitted;
  }

  /** Grows to this size, or as near to it as the JVM allows, if that is at least {@code least}. */
  private void grow(int wantedWords, long least) {
    int before = heapWords();
    for (int words = wantedWords; words > before && words >= least; words -= 1 + words / 4) {
      if (ArrayGrowth.tryToGrow(heap, collector, words)) {
        return;
      }
      sizing.refusedAt(before);
    }
  }

  private int heapWords() {
    return heap.memory().length;
  }
}
