package utilisp.gc.collector.refcount;

import java.util.List;
import java.util.function.IntConsumer;
import utilisp.gc.Cause;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.HeapView;
import utilisp.gc.Kind;
import utilisp.gc.PauseKind;
import utilisp.gc.Word;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.Barriers;
import utilisp.gc.heap.fusuma.FusumaCollector;
import utilisp.gc.heap.fusuma.ObjectModel;
import utilisp.gc.heap.fusuma.mark.Marking;
import utilisp.gc.space.freelist.FreeListSpace;

/**
 * Deferred reference counting. Only pointers in the heap are counted, so the roots change at no
 * cost; the price is that a count of zero proves nothing until a step has looked at the roots.
 *
 * <p>Counts never free a cycle, an object whose count is stuck, or one that a weak pointer leads
 * to, since those count like any other. They fall to a backup mark and sweep, after which all is
 * counted again.
 */
public final class RefCount extends FusumaCollector {
  /** A step comes after so many words of allocation, or this part of a small heap. */
  private static final int MAX_STEP_INTERVAL = 1 << 15;

  private static final int STEP_PARTS = 8;

  /** A step may do this many times the work that allocation has made, so a backlog shrinks. */
  private static final int WORK_PER_WORD = 3;

  private final FreeListSpace space = new FreeListSpace(heap);
  private final Counts counts = new Counts(heap);
  private final Reconciler reconciler = new Reconciler(heap, space, counts);
  private final Marking backup;

  /** The latest step freed all that counts can, and the heap is still all but full. */
  private boolean crowded;

  private final IntConsumer enterRoot =
      new IntConsumer() {
        @Override
        public void accept(int cell) {
          counts.enterIfUncounted(heap.memory(), Word.symbolOf(heap.roots.get(cell)));
        }
      };

  public RefCount(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, Barriers.WRITES);
    backup = new Marking(heap, options.marker());
    setQuota(Request.ASKED);
  }

  // The barriers

  @Override
  protected void store(int[] memory, int holder, int cell, int word) {
    counts.increment(memory, word);
    counts.decrement(memory, memory[cell]);
    memory[cell] = word;
  }

  @Override
  protected void allocated(int object) {
    int[] memory = heap.memory();
    int address = Word.address(object);
    int header = memory[address];
    int first = ObjectModel.payload(address, header);
    for (int cell = first + ObjectModel.initialSlots(header) - 1; cell >= first; cell--) {
      counts.increment(memory, memory[cell]);
    }
    counts.enter(memory, address);
  }

  // Steps

  @Override
  public int take(Kind kind, int words) {
    return space.take(words);
  }

  @Override
  public PauseKind pauseFor(Request request) {
    return crowded && request.cause() != Cause.REQUEST ? PauseKind.FULL : PauseKind.STEP;
  }

  @Override
  public void step(Request request) {
    boolean done = reconciler.reconcile((long) WORK_PER_WORD * stepInterval());
    space.setTopReserved(true);
    heap.driver.stepLeft(space.usedWords());
    crowded = done && space.room() < heap.heldWords() / 2;
    heap.advanceMoveEpoch();
    setQuota(request);
  }

  /** Each step reads the whole root stack, so a deep one makes steps rarer. */
  private int stepInterval() {
    return Math.max(heap.roots.top, Math.min(MAX_STEP_INTERVAL, heap.size() / STEP_PARTS));
  }

  private void setQuota(Request request) {
    space.setQuota(Math.max(request.words(), stepInterval()));
  }

  // The backup trace

  @Override
  public void trace(Request request) {
    reconciler.forget();
    backup.run();
    space.sweepAll();
    heap.scanEnded("sweep", backup.liveObjects(), "live objects");
    counts.clearAll();
    backup.scanEnded("clear counts");
    counts.countAgain();
    heap.roots.forEachStrong(enterRoot);
    backup.scanEnded("count again");
  }

  @Override
  public long occupiedWords(Request request) {
    return backup.occupiedWords(request);
  }

  @Override
  public void reclaim(Request request) {
    space.fitHeap();
    crowded = false;
    // What awaits a finalizer is freed only later, so the program may need the headroom until then.
    space.setTopReserved(false);
    setQuota(request);
  }

  // The view

  @Override
  protected long tenuredEpoch() {
    return 0;
  }

  @Override
  protected int usedWords() {
    return space.usedWords();
  }

  @Override
  protected List<HeapSpan> spans() {
    return space.spans();
  }

  @Override
  protected void checkStructure(HeapView.Faults faults) {
    space.check(faults);
  }

  @Override
  protected void checkInvariants(HeapView.Faults faults) {
    counts.check(faults);
  }
}
