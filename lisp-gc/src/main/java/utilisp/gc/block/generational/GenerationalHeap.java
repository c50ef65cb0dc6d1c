package utilisp.gc.block.generational;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Cause;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.PauseKind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.block.BlockHeap;
import utilisp.gc.block.Header;
import utilisp.gc.block.Pointer;
import utilisp.gc.block.Span;
import utilisp.gc.block.marking.Marking;
import utilisp.gc.block.sliding.Slide;
import utilisp.gc.block.sliding.Threading;
import utilisp.gc.copy.ToSpace;
import utilisp.gc.policy.Headroom;

/**
 * Generation scavenging: an old space that fills upward from the bottom, and a {@link Nursery}.
 *
 * <p><b>The invariant:</b> every old slot that points to a young object is in the remembered set. A
 * scavenge therefore never looks at the rest of the old space.
 *
 * <p>A scavenge starts only if the old space could take every young object. Otherwise the whole
 * heap is marked and slid to the bottom, and a new nursery is cut from what is then free.
 */
final class GenerationalHeap extends BlockHeap {
  /** The nursery takes one part in this many of the free space. */
  private static final int NURSERY_PARTS = 3;

  /** This bounds a scavenge whatever the heap's size. Only a deep root stack raises it. */
  private static final int MAX_NURSERY_WORDS = 1 << 20;

  /** Under stress, one collection in this many is a full one, so that old objects move too. */
  private static final int STRESS_FULL_PERIOD = 64;

  /** What a walk reads of a free chunk. */
  private static final int CHUNK_HEAD_WORDS = 2;

  private final ToSpace old = new ToSpace();
  private final ToSpace survivors = new ToSpace();
  private final Scavenger scavenger = new Scavenger(this, survivors, old);
  private final Headroom headroom = new Headroom(weakness);
  private final Marking marking;

  private RememberedSet remembered = new RememberedSet(memory.length);
  private Nursery nursery = Nursery.endingAt(memory.length, 0);

  /** The least pointer to a young object. */
  private int youngBound;

  // Where the objects of the three occupied spaces begin.
  private int oldStart = Word.FIXED_WORDS;
  private int survivorStart;
  private int newStart;

  private int stackAtFullCollection;
  private long fullCollections;

  GenerationalHeap(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
    marking = new Marking(this, options.marker());
    old.startAt(oldStart);
    cutNursery(0);
  }

  // The write barrier

  @Override
  protected void store(int holder, int cell, int word) {
    memory[cell] = word;
    rememberIfNeeded(cell, word);
  }

  void rememberIfNeeded(int cell, int word) {
    if (Word.pointer(cell) < youngBound && isYoung(word)) {
      remembered.add(cell);
    }
  }

  boolean isYoung(int word) {
    return Pointer.isAtLeast(word, youngBound);
  }

  // Allocation

  /** An object that no survivor space could hold is born old: the window is never that wide. */
  @Override
  protected int take(Kind kind, int words) {
    if (isLarge(words)) {
      return words <= oldRoom() ? old.take(words) : NO_ROOM;
    }
    openWindow();
    return super.take(kind, words);
  }

  private boolean isLarge(int words) {
    return words > nursery.survivorWords();
  }

  private void openWindow() {
    setLimit(Math.min(nursery.newEnd(), free + nursery.survivorWords()));
  }

  private int oldRoom() {
    return nursery.start() - old.free - headroom.heldWords(memory.length);
  }

  private int youngWords() {
    return survivors.free - survivorStart + free - newStart;
  }

  @Override
  protected boolean makeRoom(Cause cause, Kind kind, int words) {
    boolean fullIsDue =
        cause == Cause.STRESS
            ? (monitor.pauses() + 1) % STRESS_FULL_PERIOD == 0
            : stackHasOutgrownNursery();
    if (fullIsDue || youngWords() + (isLarge(words) ? words : 0) > oldRoom()) {
      return collectAll(cause, words, null);
    }
    scavenge(cause, words);
    return true;
  }

  /** Each scavenge reads the whole root stack, so the nursery must keep up as that doubles. */
  private boolean stackHasOutgrownNursery() {
    return roots.top > nursery.words() && roots.top > 2 * stackAtFullCollection;
  }

  // Scavenging

  @Override
  public void step() {
    if (youngWords() <= oldRoom()) {
      scavenge(Cause.REQUEST, 0);
    } else {
      collect();
    }
  }

  private void scavenge(Cause cause, int wantedWords) {
    monitor.begin(this, PauseKind.SCAVENGE, cause, wantedWords);
    int pastStart = survivorStart;
    int pastEnd = survivors.free;
    survivorStart = pastStart == nursery.start() ? nursery.newEnd() : nursery.start();
    scavenger.scavenge(nursery, survivorStart, remembered);
    poison(pastStart, pastEnd);
    poison(newStart, free);
    // Under stress the next objects go past the poison, not over it.
    boolean goesOn = stress() > 0 && nursery.newEnd() - free >= nursery.survivorWords();
    newStart = goesOn ? free : nursery.newStart();
    free = newStart;
    openWindow();
    monitor.end(this);
  }

  // The full collection

  @Override
  public void collect() {
    collectAll(Cause.REQUEST, 0, null);
  }

  @Override
  public boolean growTo(long bytes) {
    int[] larger = sizing.growTo(memory.length, bytes);
    if (larger != null) {
      collectAll(Cause.REQUEST, 0, larger);
    }
    return larger != null && memory == larger;
  }

  private boolean collectAll(Cause cause, int wantedWords, int @Nullable [] chosen) {
    monitor.begin(this, PauseKind.FULL, cause, wantedWords);
    marking.run();
    long live = (long) Word.FIXED_WORDS + marking.liveWords();
    long needed = sizing.withRoots(live + wantedWords, roots.top);
    int[] target = resetRememberedSet(chosen != null ? chosen : sizing.grow(memory.length, needed));
    boolean admitted = wantedWords == 0 || headroom.admits(target.length, live, wantedWords);
    compact(target, destination(wantedWords));
    cutNursery(admitted ? wantedWords : 0);
    stackAtFullCollection = roots.top;
    fullCollections++;
    monitor.end(this);
    return admitted;
  }

  /** Returns the block that the heap is to have: the larger one, if a set can be made for that. */
  private int[] resetRememberedSet(int @Nullable [] larger) {
    remembered.clear();
    if (larger == null) {
      return memory;
    }
    try {
      remembered = new RememberedSet(larger.length);
      return larger;
    } catch (OutOfMemoryError e) {
      return memory;
    }
  }

  /** The bottom of the block; under stress, in turn, the free space past the old objects. */
  private int destination(int wantedWords) {
    long needed = (long) CHUNK_HEAD_WORDS + marking.liveWords() + wantedWords;
    boolean displaced = stress() > 0 && oldStart == Word.FIXED_WORDS && 2 * needed < oldRoom();
    return displaced ? old.free + CHUNK_HEAD_WORDS : Word.FIXED_WORDS;
  }

  /** Jonkers's compaction of all spaces as one area. Every survivor is old afterwards. */
  private void compact(int[] target, int destination) {
    List<Span> spans = spans();
    int end = oldStart;
    for (Span span : spans) {
      if (end < span.start()) {
        Header.writeFree(memory, end, span.start() - end);
      }
      end = span.end();
    }
    Slide area = new Slide(this, target, oldStart, end, destination);
    Threading threading = new Threading(this);
    monitor.passEnded(this, "thread roots", threading.threadRoots(), "roots");
    threading.compactMixed(area, marking.liveObjects());
    oldStart = destination;
    old.startAt(destination + marking.liveWords());
    for (Span span : spans) {
      poison(span.start(), Math.min(span.end(), oldStart));
      poison(Math.max(span.start(), old.free), span.end());
    }
    System.arraycopy(memory, 0, target, 0, Word.FIXED_WORDS);
    memory = target;
  }

  /** Leaves the old space room for the allocation that waits, whichever space it then goes to. */
  private void cutNursery(int wantedWords) {
    int room = memory.length - old.free - headroom.heldWords(memory.length) - wantedWords;
    int words = Math.min(room / NURSERY_PARTS, Math.max(MAX_NURSERY_WORDS, 2 * roots.top));
    nursery = Nursery.endingAt(memory.length, Math.max(0, words));
    youngBound = Word.pointer(nursery.start());
    survivorStart = nursery.start();
    survivors.startAt(survivorStart);
    newStart = nursery.newStart();
    free = newStart;
    openWindow();
  }

  // The view

  @Override
  public long moveEpoch() {
    return monitor.pauses();
  }

  @Override
  public boolean isTenured(int pointer) {
    return !isYoung(pointer);
  }

  @Override
  public long tenuredEpoch() {
    return fullCollections;
  }

  @Override
  public long usedBytes() {
    return (long) (old.free - oldStart + youngWords()) * Word.BYTES;
  }

  @Override
  public List<Span> spans() {
    Span tenured = new Span(oldStart, old.free);
    Span survived = new Span(survivorStart, survivors.free);
    Span fresh = new Span(newStart, free);
    return survivorStart == nursery.start()
        ? List.of(tenured, survived, fresh)
        : List.of(tenured, fresh, survived);
  }

  @Override
  public List<Region> regions() {
    int survived = survivors.free - survivorStart;
    int inLower = survivorStart == nursery.start() ? survived : 0;
    return List.of(
        new Region("old", Word.FIXED_WORDS, nursery.start(), old.free - oldStart),
        new Region("survivor 0", nursery.start(), nursery.newStart(), inLower),
        new Region("new", nursery.newStart(), nursery.newEnd(), free - newStart),
        new Region("survivor 1", nursery.newEnd(), nursery.end(), survived - inLower));
  }

  /** Adds the invariant. */
  @Override
  public void checkStructure(Faults faults) {
    super.checkStructure(faults);
    for (int at = oldStart; at < old.free; at += Header.size(memory, at)) {
      model.forEachSlot(
          memory,
          at,
          cell -> {
            if (isYoung(memory[cell]) && !remembered.contains(cell)) {
              throw faults.at(cell, "an old slot points to a young object and is not remembered");
            }
          });
    }
  }
}
