package utilisp.gc.block.baker;

import java.util.List;
import java.util.function.IntConsumer;
import utilisp.gc.Cause;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.PauseKind;
import utilisp.gc.WeakFormat;
import utilisp.gc.Word;
import utilisp.gc.block.Header;
import utilisp.gc.block.Pointer;
import utilisp.gc.block.Span;
import utilisp.gc.block.copying.BlockCopier;
import utilisp.gc.block.copying.SemispaceHeap;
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
final class BakerHeap extends SemispaceHeap {
  /** The flip comes when the gap is down to one part in this many of a half. */
  private static final int FLIP_PARTS = 4;

  /** The work of a step. A small heap takes smaller ones, so that a cycle still has several. */
  private static final int MAX_STEP_WORDS = 4096;

  private static final int MIN_STEP_WORDS = 8;
  private static final int MIN_STEPS = 8;

  /** A word may be copied, be scanned, and pay its share of a weak object's visits. */
  private static final int MAX_WORK_PER_WORD = 3;

  private final IncrementalCopier copier = new IncrementalCopier(this);
  private final UncopiedTails tails = copier.tails;

  /** Where from-space has objects. It is empty between cycles. */
  private List<Span> fromSpans = List.of();

  private int fromWords;
  private long workAtFlip;
  private int farEnd;

  /** Words of the objects that were made since the flip, leaving out the window's. */
  private int newWords;

  BakerHeap(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
    copier.to.startAt(toStart());
    resume();
  }

  // The read barrier

  @Override
  protected int load(int cell) {
    int place = tails.locate(cell);
    int word = memory[place];
    if (copier.isInFromSpace(word)) {
      word = copier.trace(word);
      memory[place] = word;
    }
    return word;
  }

  @Override
  protected void store(int holder, int cell, int word) {
    memory[tails.locate(cell)] = word;
  }

  @Override
  public int readWeak(int[] block, int index) {
    if (copier.isInFromSpace(block[index])) {

      block[index] = copier.trace(block[index]);
    }
    return block[index];
  }

  // Pacing

  @Override
  protected boolean makeRoom(Cause cause, Kind kind, int words) {
    if (cause == Cause.ALLOCATION && !isMidCycle() && words <= wordsUntilFlip()) {
      openWindow(wordsUntilFlip());
      return true;
    }
    if (isMidCycle() ? words > Math.max(slack(), limit() - free) : !canFlipFor(words)) {
      if (!collectFor(cause, words)) {
        return false;
      }
    } else {
      step(cause, words);
    }
    if (words > limit() - free) {
      openWindow(Math.max(words, isMidCycle() ? wordsPerStep() : wordsUntilFlip()));
    }
    return true;
  }

  /**
   * Whether a cycle would have slack enough to be worth starting, in a heap that is not to grow.
   */
  private boolean canFlipFor(int words) {
    int slack = halfWords() - heldWords() - usedWords();
    return slack - heldWords() / 2 >= words && !wouldGrow(copiedWords());
  }

  private int wordsUntilFlip() {
    return farEnd - copier.to.free - halfWords() / FLIP_PARTS;
  }

  private int slack() {
    return farEnd - copier.to.free - uncopiedWords() - heldWords();
  }

  private int stepWords() {
    return Math.min(MAX_STEP_WORDS, Math.max(MIN_STEP_WORDS, fromWords / MIN_STEPS));
  }

  /**
   * An equal share of the slack for each step that may still be needed, and no more than a step.
   */
  private int wordsPerStep() {
    long workLeft = (long) MAX_WORK_PER_WORD * fromWords - (copier.work() - workAtFlip);
    long stepsLeft = Math.max(0, workLeft) / stepWords() + 2;
    return (int) Math.min(stepWords(), slack() / stepsLeft);
  }

  /** New objects come from the far end of to-space. What is left of the last window is lost. */
  private void openWindow(int words) {
    newWords += free - farEnd;
    if (free < limit()) {
      Header.writeFree(memory, free, limit() - free);
    }
    setLimit(farEnd);
    farEnd -= words;
    free = farEnd;
  }

  @Override
  protected void resume() {
    newWords = 0;
    farEnd = toEnd();
    free = farEnd;
    setLimit(farEnd);
  }

  // The cycle

  @Override
  public boolean isMidCycle() {
    return !fromSpans.isEmpty();
  }

  @Override
  public void step() {
    step(Cause.REQUEST, 0);
  }

  private void step(Cause cause, int wantedWords) {
    monitor.begin(this, PauseKind.STEP, cause, wantedWords);
    if (isMidCycle()) {
      advance("scan step", stepWords());
    } else {
      beginCycle();
      monitor.passEnded(this, "flip", copier.forwardRoots(), "roots");
    }
    monitor.end(this);
  }

  private void beginCycle() {
    fromWords = usedWords();
    fromSpans = spans();
    workAtFlip = copier.work();
    flip(copier);
    resume();
  }

  private void advance(String passName, long budgetWords) {
    long workBefore = copier.work();
    if (!copier.advance(budgetWords)) {
      endCycle();
    }
    monitor.passEnded(this, passName, copier.work() - workBefore, "words");
  }

  private void endCycle() {
    monitor.traceEnded(copiedWords());
    for (Span span : fromSpans) {
      poison(span.start(), span.end());
    }
    fromSpans = List.of();
    copier.setFromSpace(0, 0);
  }

  /** A cycle under way keeps what has died since its flip, so a fresh one follows it. */
  @Override
  protected void copyAll() {
    if (isMidCycle()) {
      advance("finish cycle", Long.MAX_VALUE);
    }
    beginCycle();
    copier.copyReachable();
    endCycle();
  }

  private int copiedWords() {
    return copier.to.free - toStart();
  }

  @Override
  protected int uncopiedWords() {
    return isMidCycle() ? fromWords - copiedWords() : 0;
  }

  @Override
  protected int usedWords() {
    return copiedWords() + uncopiedWords() + newWords + (free - farEnd);
  }

  // The view, which in mid-cycle takes in from-space

  /** To-space only: from-space is walked by {@link #forEachObject} alone. */
  @Override
  public List<Span> spans() {
    return List.of(
        new Span(toStart(), copier.to.free), new Span(farEnd, free), new Span(limit(), toEnd()));
  }

  @Override
  protected int header(int address) {
    int word = memory[address];
    return WeakPhases.isAwaited(word) ? weakPhases.displaced(word) : word;
  }

  @Override
  public int resolve(int pointer) {
    if (!copier.isInFromSpace(pointer)) {
      return pointer;
    }
    int firstWord = memory[Word.address(pointer)];
    return BlockCopier.isForwarding(firstWord) ? firstWord : pointer;
  }

  @Override
  public void forEachObject(IntConsumer action) {
    super.forEachObject(action);
    for (Span span : fromSpans) {
      for (int at = span.start(); at < span.end(); at += sizeInWords(resolve(Word.pointer(at)))) {
        int header = header(at);
        if (Header.isHeader(header) && !Header.isFree(header)) {
          action.accept(Pointer.to(at, header));
        }
      }
    }
  }

  @Override
  public void forEachSlot(int object, IntConsumer action) {
    int address = Word.address(object);
    int header = header(address);
    if (isMidCycle() && WeakPhases.isWeak(Header.kind(header))) {
      WeakFormat.forEachProgramSlot(Header.kind(header), payload(object), action);
    } else if (Header.isLarge(header)) {
      model.forEachSlot(memory, address, header, cell -> action.accept(tails.locate(cell)));
    } else {
      // A flip comes this way, and its pause must not include the linking of a lambda.
      model.forEachSlot(memory, address, header, action);
    }
  }

  /** Adds the invariant: no root, scanned slot or new object leads into from-space. */
  @Override
  public void checkStructure(Faults faults) {
    super.checkStructure(faults);
    if (!isMidCycle()) {
      return;
    }
    roots.forEachStrong(
        cell -> {
          int word = Word.symbolOf(roots.get(cell));
          if (copier.isInFromSpace(word)) {
            throw faults.at(Word.address(word), roots.describe(cell) + " leads into from-space");
          }
        });
    IntConsumer checkSlot =
        cell -> {
          boolean finished = cell < copier.scannedEnd() || cell >= farEnd;
          if (finished && copier.isInFromSpace(memory[cell])) {
            throw faults.at(cell, "a slot that no scan will come to leads into from-space");
          }
        };
    super.forEachObject(
        object -> {
          if (!WeakPhases.isWeak(kindOf(object))) {
            super.forEachSlot(object, checkSlot);
          }
        });
  }
}
