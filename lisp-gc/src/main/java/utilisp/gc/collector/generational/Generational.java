package utilisp.gc.collector.generational;

import java.util.List;
import utilisp.gc.Cause;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.HeapView;
import utilisp.gc.Kind;
import utilisp.gc.PauseKind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.copy.ToSpace;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.Barriers;
import utilisp.gc.heap.fusuma.FusumaCollector;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.ObjectModel;
import utilisp.gc.heap.fusuma.Pointer;
import utilisp.gc.heap.fusuma.mark.Marking;
import utilisp.gc.space.sliding.Slide;
import utilisp.gc.space.sliding.Threading;

/**
 * Generation scavenging: an old space that fills upward from the bottom, and a {@link Nursery}.
 *
 * <p><b>The invariant:</b> every old slot that points to a young object is in the remembered set. A
 * scavenge therefore never looks at the rest of the old space.
 *
 * <p>A scavenge starts only if the old space could take every young object. Otherwise the whole
 * heap is marked and slid to the bottom, and a new nursery is cut from what is then free.
 */
public final class Generational extends FusumaCollector {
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
  private final Scavenger scavenger = new Scavenger(heap, this, survivors, old);

  private final Marking marking;

  private RememberedSet remembered = new RememberedSet(heap.size());
  private Nursery nursery = Nursery.endingAt(heap.size(), 0);

  /** The least pointer to a young object. */
  private int youngBound;

  // Where the objects of the three occupied spaces begin.
  private int oldStart = Word.FIXED_WORDS;
  private int survivorStart;
  private int newStart;

  private int stackAtFullCollection;
  private long fullCollections;

  public Generational(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, Barriers.WRITES_BUT_NEW_CONSES);
    marking = new Marking(heap, options.marker());
    old.startAt(oldStart);
    cutNursery(0);
  }

  // The write barrier

  @Override
  protected void store(int[] memory, int holder, int cell, int word) {
    memory[cell] = word;
    rememberIfNeeded(cell, word);
  }

  /** A large object is born old, and its first contents, stored with no barrier, may be young. */
  @Override
  protected void allocated(int object) {
    if (object < youngBound) {
      rememberInitialSlots(Word.address(object));
    }
  }

  private void rememberInitialSlots(int object) {
    int[] memory = heap.memory();
    int first = ObjectModel.payload(object, memory[object]);
    for (int cell = first; cell < first + ObjectModel.initialSlots(memory[object]); cell++) {
      rememberIfNeeded(cell, memory[cell]);
    }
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
  public int take(Kind kind, int words) {
    if (isLarge(words)) {
      return words <= oldRoom() ? old.take(words) : NO_ROOM;
    }
    openWindow(heap.free());
    return heap.takeFromWindow(words);
  }

  private boolean isLarge(int words) {
    return words > nursery.survivorWords();
  }

  private void openWindow(int free) {
    heap.setWindow(free, Math.min(nursery.newEnd(), free + nursery.survivorWords()));
  }

  private int oldRoom() {
    return nursery.start() - old.free - heap.heldWords();
  }

  private int youngWords() {
    return survivors.free - survivorStart + heap.free() - newStart;
  }

  @Override
  public PauseKind pauseFor(Request request) {
    boolean fullIsDue =
        request.cause() == Cause.STRESS
            ? (heap.monitor.pauses() + 1) % STRESS_FULL_PERIOD == 0
            : request.cause() == Cause.ALLOCATION && stackHasOutgrownNursery();
    int bornOld = isLarge(request.words()) ? request.words() : 0;
    return fullIsDue || youngWords() + bornOld > oldRoom() ? PauseKind.FULL : PauseKind.SCAVENGE;
  }

  /** Each scavenge reads the whole root stack, so the nursery must keep up as that doubles. */
  private boolean stackHasOutgrownNursery() {
    return heap.roots.top > nursery.words() && heap.roots.top > 2 * stackAtFullCollection;
  }

  // Scavenging

  @Override
  public void step(Request request) {
    int free = heap.free();
    int pastStart = survivorStart;
    int pastEnd = survivors.free;
    survivorStart = pastStart == nursery.start() ? nursery.newEnd() : nursery.start();
    scavenger.scavenge(nursery, survivorStart, remembered);
    heap.poison(pastStart, pastEnd);
    heap.poison(newStart, free);
    // Under stress the next objects go past the poison, not over it.
    boolean goesOn = heap.stress() > 0 && nursery.newEnd() - free >= nursery.survivorWords();
    newStart = goesOn ? free : nursery.newStart();
    openWindow(newStart);
    heap.advanceMoveEpoch();
  }

  // The full collection

  @Override
  public void trace(Request request) {
    marking.run();
  }

  @Override
  public long occupiedWords(Request request) {
    return marking.occupiedWords(request);
  }

  @Override
  public void prepareToGrow(int heapWords) {
    remembered = new RememberedSet(heapWords);
  }

  @Override
  public void reclaim(Request request) {
    remembered.clear();
    compact(destination(request.words()));
    cutNursery(request.words());
    stackAtFullCollection = heap.roots.top;
    fullCollections++;
  }

  /** The bottom of the heap; under stress, in turn, the free space past the old objects. */
  private int destination(int wantedWords) {
    long needed = (long) CHUNK_HEAD_WORDS + marking.liveWords() + wantedWords;
    boolean displaced = heap.stress() > 0 && oldStart == Word.FIXED_WORDS && 2 * needed < oldRoom();
    return displaced ? old.free + CHUNK_HEAD_WORDS : Word.FIXED_WORDS;
  }

  /** Jonkers's compaction of all spaces as one area. Every survivor is old afterwards. */
  private void compact(int destination) {
    List<HeapSpan> spans = spans();
    int end = oldStart;
    for (HeapSpan span : spans) {
      if (end < span.start()) {
        Header.writeFree(heap.memory(), end, span.start() - end);
      }
      end = span.end();
    }
    Slide area = new Slide(heap, new HeapSpan(oldStart, end), destination, marking.liveWords());
    Threading.ofRoots(heap).compactMixed(area, marking.liveObjects());
    area.lift();
    oldStart = destination;
    old.startAt(destination + marking.liveWords());
    for (HeapSpan span : spans) {
      heap.poisonVacated(span, oldStart, old.free);
    }
  }

  /** Leaves the old space room for the allocation that waits, whichever space it then goes to. */
  private void cutNursery(int wantedWords) {
    int room = heap.size() - old.free - heap.heldWords() - wantedWords;
    int words = Math.min(room / NURSERY_PARTS, Math.max(MAX_NURSERY_WORDS, 2 * heap.roots.top));
    nursery = Nursery.endingAt(heap.size(), Math.max(0, words));
    youngBound = Word.pointer(nursery.start());
    survivorStart = nursery.start();
    survivors.startAt(survivorStart);
    newStart = nursery.newStart();
    openWindow(newStart);
  }

  // The view

  @Override
  protected boolean isTenured(int pointer) {
    return !isYoung(pointer);
  }

  @Override
  protected long tenuredEpoch() {
    return fullCollections;
  }

  @Override
  protected List<HeapSpan> spans() {
    HeapSpan tenured = new HeapSpan(oldStart, old.free);
    HeapSpan survived = new HeapSpan(survivorStart, survivors.free);
    HeapSpan fresh = new HeapSpan(newStart, heap.free());
    return survivorStart == nursery.start()
        ? List.of(tenured, survived, fresh)
        : List.of(tenured, fresh, survived);
  }

  @Override
  protected List<Region> regions() {
    int survived = survivors.free - survivorStart;
    int inLower = survivorStart == nursery.start() ? survived : 0;
    return List.of(
        new Region("old", Word.FIXED_WORDS, nursery.start(), old.free - oldStart),
        new Region("survivor 0", nursery.start(), nursery.newStart(), inLower),
        new Region("new", nursery.newStart(), nursery.newEnd(), heap.free() - newStart),
        new Region("survivor 1", nursery.newEnd(), nursery.end(), survived - inLower));
  }

  @Override
  protected void checkInvariants(HeapView.Faults faults) {
    int[] memory = heap.memory();
    for (int at = oldStart; at < old.free; at += Header.size(memory, at)) {
      heap.model.forEachSlot(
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
