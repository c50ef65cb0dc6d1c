import java.util.ArrayDeque;
import java.util.Deque;
import utilisp.gc.plugin.CollectorInfo;
import utilisp.gc.plugin.IncrementalCollector;
import utilisp.gc.plugin.PluginHeap;

/**
 * Mark and sweep in steps, with the barrier of Dijkstra, Lamport, Martin, Scholten and Steffens
 * (1978): no marked object may come to point to an unmarked one unseen. Roots have no barrier, so
 * the last step of marking reads them again.
 */
@CollectorInfo(name = "dijkstra", description = "mark and sweep in steps, by incremental update")
public final class Dijkstra extends IncrementalCollector {
  private static final int OBJECTS_PER_STEP = 256;
  private static final int WORDS_BETWEEN_STEPS = 128;
  private static final int NOT_SWEEPING = Integer.MAX_VALUE;

  private final Deque<Integer> grey = new ArrayDeque<>();
  private boolean marking;
  private int sweep = NOT_SWEEPING;

  /** Allocation goes on from here, in a hole that reaches at least to there. */
  private int rover;

  private int holeEnd;
  private long wordsSinceStep;

  public Dijkstra(PluginHeap heap) {
    super(heap);
  }

  /** Next fit: the first hole that is large enough, going round the heap once. */
  @Override
  public int allocate(int words) {
    if (words > holeEnd - rover && !findHole(rover, words) && !findHole(heap.start(), words)) {
      return NO_ROOM;
    }
    rover += words;
    wordsSinceStep += words;
    return rover - words;
  }

  private boolean findHole(int from, int words) {
    for (holeEnd = from; holeEnd < heap.end(); ) {
      rover = heap.freeFrom(holeEnd);
      holeEnd = heap.objectFrom(rover);
      if (words <= holeEnd - rover) {
        return true;
      }
    }
    rover = holeEnd;
    return false;
  }

  @Override
  public void storing(int holder, int slot, int target) {
    if (marking && target != PluginHeap.NONE && heap.isMarked(holder)) {
      shade(target);
    }
  }

  /** The last step would find it among the roots, but is the shorter for what is marked now. */
  @Override
  public void weaklyRead(int object) {
    if (marking) {
      shade(object);
    }
  }

  @Override
  public void allocated(int object) {
    heap.setMarked(object, object >= sweep);
  }

  @Override
  public boolean isMidCycle() {
    return marking || sweep != NOT_SWEEPING;
  }

  @Override
  public boolean awaitsSweep(int object) {
    return object >= sweep && !heap.isMarked(object);
  }

  @Override
  public boolean isStepDue() {
    return wordsSinceStep > (isMidCycle() ? WORDS_BETWEEN_STEPS : heap.end() / 2);
  }

  @Override
  public void step() {
    wordsSinceStep = 0;
    if (!isMidCycle()) {
      marking = true;
      heap.forEachRoot(root -> shade(heap.target(root)));
      heap.passEnded("shade roots", grey.size(), "objects");
    } else if (!marking) {
      heap.passEnded("sweep step", sweepSome(), "objects");
    } else if (!grey.isEmpty()) {
      heap.passEnded("mark step", scanSome(OBJECTS_PER_STEP), "objects");
    } else {
      heap.forEachRoot(root -> shade(heap.target(root)));
      heap.passEnded("finish marking", scanSome(Integer.MAX_VALUE), "objects");
      heap.traceWeak(heap::isMarked, this::markFrom);
      marking = false;
      sweep = heap.start();
    }
  }

  @Override
  public void collect() {
    finishCycle();
    step();
    finishCycle();
  }

  private void finishCycle() {
    while (isMidCycle()) {
      step();
    }
  }

  private void shade(int object) {
    if (!heap.isMarked(object)) {
      heap.setMarked(object, true);
      grey.push(object);
    }
  }

  private int scanSome(int most) {
    int scanned = 0;
    for (; scanned < most && !grey.isEmpty(); scanned++) {
      heap.scan(grey.pop(), slot -> shade(heap.target(slot)));
    }
    return scanned;
  }

  private int markFrom(int object) {
    shade(object);
    scanSome(Integer.MAX_VALUE);
    return object;
  }

  private int sweepSome() {
    int swept = 0;
    for (; swept < OBJECTS_PER_STEP && heap.objectFrom(sweep) < heap.end(); swept++) {
      int object = heap.objectFrom(sweep);
      sweep = object + heap.sizeOf(object);
      if (heap.isMarked(object)) {
        heap.setMarked(object, false);
      } else {
        heap.free(object, sweep);
      }
    }
    sweep = swept < OBJECTS_PER_STEP ? NOT_SWEEPING : sweep;
    return swept;
  }
}
