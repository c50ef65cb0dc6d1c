package utilisp.gc.collector.baker;

import java.util.List;
import java.util.function.IntConsumer;
import utilisp.gc.Cause;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.HeapView;
import utilisp.gc.Kind;
import utilisp.gc.PauseKind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Pacer;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.Barriers;
import utilisp.gc.heap.fusuma.FusumaCollector;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.Pointer;
import utilisp.gc.space.copying.ObjectCopier;
import utilisp.gc.space.copying.Semispaces;
import utilisp.gc.weak.WeakPhases;

/**
 * Cheney's copy, spread over the allocations that follow a flip. To-space looks like this:
 *
 * <pre>
 * | scanned | copied |       gap       | window | new objects |
 *           ^scan    ^free             ^farEnd
 * </pre>
 *
 * <p><b>The invariant:</b> the program never holds a pointer into from-space. The flip forwards the
 * roots and {@link #load} forwards whatever is read, so new objects need no scan.
 *
 * <p>The gap always has room for all of from-space that is not yet copied. What it has beyond that
 * is the <em>slack</em>, and windows are cut from it so that the cycle ends before it does. Each
 * window costs one step. If the slack runs out all the same, the cycle is finished at once.
 */
public final class Baker extends FusumaCollector {
  /** The flip comes when the gap is down to one part in this many of a half. */
  private static final int FLIP_PARTS = 4;

  /** Under stress, each cycle starts its new objects so many words further on than the last. */
  private static final int CREEP_WORDS = 64;

  /** After so many cycles they start at the far end again. */
  private static final int CREEP_CYCLES = 32;

  private final Semispaces halves = new Semispaces(heap);
  private final Identities identities = new Identities();
  private final IncrementalCopier copier = new IncrementalCopier(heap, identities);
  private final UncopiedTails tails = copier.tails;
  private final Pacer pacer = new Pacer();

  /** Where from-space has objects. It is empty between cycles. */
  private List<HeapSpan> fromSpans = List.of();

  private int fromWords;

  /** The copier's count of work when the pacer last heard of it. */
  private long pacedWork;

  private int farEnd;

  /** Words of the objects that were made since the flip, leaving out the window's. */
  private int newWords;

  public Baker(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, Barriers.READS_AND_WRITES);
    heap.setHooksOn(false);
    identities.cover(heap.size());
    copier.to.startAt(halves.toStart());
    emptyFarEnd();
  }

  // The read barrier

  @Override
  protected int load(int[] memory, int cell) {
    int place = tails.locate(cell);
    int word = memory[place];
    if (copier.isInFromSpace(word)) {
      word = copier.trace(word);
      memory[place] = word;
    }
    return word;
  }

  @Override
  protected void store(int[] memory, int holder, int cell, int word) {
    memory[tails.locate(cell)] = word;
  }

  @Override
  protected int weaklyRead(int word) {
    return copier.trace(word);
  }

  // Pacing

  @Override
  public int take(Kind kind, int words) {
    if (words > heap.windowWords() && !isMidCycle() && words <= wordsUntilFlip()) {
      openWindow(wordsUntilFlip());
    }
    return heap.takeFromWindow(words);
  }

  @Override
  public PauseKind pauseFor(Request request) {
    boolean stepWillDo =
        request.cause() == Cause.REQUEST
            || (isMidCycle()
                ? request.words() <= Math.max(slack(), heap.windowWords())
                : canFlipFor(request.words()));
    return stepWillDo ? PauseKind.STEP : PauseKind.FULL;
  }

  /**
   * Whether a cycle would have slack enough to be worth starting, in a heap that is not to grow.
   */
  private boolean canFlipFor(int words) {
    int slack = halves.halfWords() - halves.heldWords() - usedWords();
    return slack - halves.heldWords() / 2 >= words
        && !heap.driver.wouldGrow(Semispaces.heapWordsFor(copiedWords()));
  }

  private int wordsUntilFlip() {
    return farEnd - copier.to.free - halves.halfWords() / FLIP_PARTS;
  }

  private int slack() {
    return farEnd - copier.to.free - uncopiedWords() - halves.heldWords();
  }

  private void openWindowFor(Request request) {
    if (request.words() > heap.windowWords()) {
      openWindow(
          Math.max(request.words(), isMidCycle() ? pacer.allowance(slack()) : wordsUntilFlip()));
    }
  }

  /** New objects come from the far end of to-space. What is left of the last window is lost. */
  private void openWindow(int words) {
    newWords += heap.free() - farEnd;
    if (heap.windowWords() > 0) {
      Header.writeFree(heap.memory(), heap.free(), heap.windowWords());
    }
    heap.setWindow(farEnd - words, farEnd);
    farEnd -= words;
  }

  private void emptyFarEnd() {
    newWords = 0;
    farEnd = halves.toEnd();
    heap.setWindow(farEnd, farEnd);
  }

  // The cycle

  @Override
  protected boolean isMidCycle() {
    return !fromSpans.isEmpty();
  }

  @Override
  public void step(Request request) {
    if (isMidCycle()) {
      advance("scan step", pacer.stepWork());
    } else {
      flip();
      heap.passEnded("flip", copier.forwardRoots(), "roots");
      creepUnderStress(request);
    }
    pacer.worked(copier.work() - pacedWork);
    pacedWork = copier.work();
    openWindowFor(request);
  }

  /** New objects begin elsewhere in each cycle, or a stale word would soon look good again. */
  private void creepUnderStress(Request request) {
    int skipped = (int) (heap.moveEpoch() % CREEP_CYCLES) * CREEP_WORDS;
    if (heap.stress() > 0 && slack() - request.words() - skipped > halves.halfWords() / 2) {
      openWindow(skipped);
      openWindow(0);
    }
  }

  private void flip() {
    fromWords = usedWords();
    fromSpans = spans();
    pacer.beginCycle(fromWords);
    pacedWork = copier.work();
    halves.flip(copier);
    heap.setHooksOn(true);
    heap.advanceMoveEpoch();
    emptyFarEnd();
  }

  private void advance(String passName, long budgetWords) {
    long workBefore = copier.work();
    if (!copier.advance(budgetWords)) {
      endCycle();
    }
    heap.passEnded(passName, copier.work() - workBefore, "words");
  }

  private void endCycle() {
    heap.monitor.traceEnded(copiedWords());
    for (HeapSpan span : fromSpans) {
      heap.poison(span.start(), span.end());
    }
    fromSpans = List.of();
    copier.setFromSpace(0, 0);
    heap.setHooksOn(false);
  }

  /** A cycle under way keeps what has died since its flip, so a fresh one follows it. */
  @Override
  public void trace(Request request) {
    if (isMidCycle()) {
      advance("finish cycle", Long.MAX_VALUE);
    }
    flip();
    copier.copyReachable();
    endCycle();
  }

  @Override
  public long occupiedWords(Request request) {
    return Semispaces.heapWordsFor((long) usedWords() + request.words());
  }

  @Override
  public void prepareToGrow(int heapWords) {
    identities.cover(heapWords);
  }

  @Override
  public List<HeapSpan> spansToKeep() {
    return spans();
  }

  @Override
  public void reclaim(Request request) {
    if (halves.mustFlipToGrow()) {
      trace(request);
    }
    halves.fitHeap();
    emptyFarEnd();
    openWindowFor(request);
  }

  private int copiedWords() {
    return copier.to.free - halves.toStart();
  }

  private int uncopiedWords() {
    return isMidCycle() ? fromWords - copiedWords() : 0;
  }

  /** The most that to-space will hold when all is copied. */
  @Override
  protected int usedWords() {
    return copiedWords() + uncopiedWords() + newWords + (heap.free() - farEnd);
  }

  // Tables

  @Override
  protected int identity(int pointer) {
    return identities.of(heap.memory(), Word.address(pointer));
  }

  @Override
  protected long tenuredEpoch() {
    return 0;
  }

  // The view, which in mid-cycle takes in from-space

  @Override
  protected List<HeapSpan> spans() {
    return List.of(
        new HeapSpan(halves.toStart(), copier.to.free),
        new HeapSpan(farEnd, heap.free()),
        new HeapSpan(heap.limit(), halves.toEnd()));
  }

  @Override
  protected List<Region> regions() {
    return halves.regions(usedWords() - uncopiedWords(), uncopiedWords());
  }

  @Override
  protected int resolve(int pointer) {
    if (!copier.isInFromSpace(pointer)) {
      return pointer;
    }
    int firstWord = heap.memory()[Word.address(pointer)];
    return ObjectCopier.isForwarding(firstWord) ? firstWord : pointer;
  }

  @Override
  protected int locate(int cell) {
    return tails.locate(cell);
  }

  @Override
  protected void forEachUncopied(IntConsumer action) {
    for (HeapSpan span : fromSpans) {
      for (int at = span.start();
          at < span.end();
          at += heap.sizeInWords(resolve(Word.pointer(at)))) {
        int header = heap.header(at);
        if (Header.isHeader(header) && !Header.isFree(header)) {
          action.accept(Pointer.to(at, header));
        }
      }
    }
  }

  /** No root, scanned slot or new object leads into from-space. */
  @Override
  protected void checkInvariants(HeapView.Faults faults) {
    if (!isMidCycle()) {
      return;
    }
    int[] memory = heap.memory();
    heap.roots.forEachStrong(cell -> {
      int word = Word.symbolOf(heap.roots.get(cell));
      if (copier.isInFromSpace(word)) {
        throw faults.at(Word.address(word), heap.roots.describe(cell) + " leads into from-space");
      }
    });
    IntConsumer checkSlot =
        cell -> {
          boolean finished = cell < copier.scannedEnd() || cell >= farEnd;
          if (finished && copier.isInFromSpace(memory[cell])) {
            throw faults.at(cell, "a slot that no scan will come to leads into from-space");
          }
        };
    heap.forEachObject(object -> {
      if (!copier.isInFromSpace(object) && !WeakPhases.isWeak(heap.kindOf(object))) {
        heap.model.forEachSlot(memory, Word.address(object), checkSlot);
      }
    });
  }
}
