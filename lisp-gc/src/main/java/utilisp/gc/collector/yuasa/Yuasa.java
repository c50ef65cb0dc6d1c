package utilisp.gc.collector.yuasa;

import java.util.List;
import utilisp.gc.Cause;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.HeapView;
import utilisp.gc.Kind;
import utilisp.gc.PauseKind;
import utilisp.gc.Word;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Pacer;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.Barriers;
import utilisp.gc.heap.fusuma.FusumaCollector;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.mark.IncrementalMarker;
import utilisp.gc.heap.fusuma.mark.Marking;
import utilisp.gc.space.freelist.FreeListSpace;

/**
 * Mark and sweep, both in bounded steps between allocations. A cycle keeps what was reachable when
 * it began, the <em>snapshot</em>, and what is made while it lasts.
 *
 * <p><b>The invariant:</b> every white object of the snapshot lies on a path of white objects from
 * a grey one. The roots are read once, at the start; after that only a store can cut such a path,
 * so it shades the pointer that it overwrites. A weak read gives the program an object that may be
 * in no snapshot, and shades that. New objects are born black wherever the sweep has yet to come.
 */
public final class Yuasa extends FusumaCollector {
  /** A cycle begins when the room is down to one part in this many of the heap. */
  private static final int START_PARTS = 4;

  private final FreeListSpace space = new FreeListSpace(heap);
  private final IncrementalMarker marker = new IncrementalMarker(heap);
  private final Pacer pacer = new Pacer();

  /** For a full collection, which need not be able to stop. */
  private final Marking fullMarking;

  private boolean marking;

  /** What the latest trace found alive. */
  private int liveWords;

  public Yuasa(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, Barriers.READS_AND_WRITES);
    fullMarking = new Marking(heap, options.marker());
    resume(Request.ASKED);
  }

  // The barriers

  @Override
  protected void store(int[] memory, int holder, int cell, int word) {
    if (marking) {
      marker.shade(memory[cell]);
    }
    memory[cell] = word;
  }

  @Override
  protected int weaklyRead(int word) {
    if (marking) {
      marker.shade(word);
    }
    return word;
  }

  @Override
  protected void allocated(int object) {
    if (marking || space.isUnswept(Word.address(object))) {
      heap.memory()[Word.address(object)] |= Header.MARK;
    }
  }

  // Pacing

  @Override
  public int take(Kind kind, int words) {
    return space.take(words);
  }

  /** A cycle is worth starting if it has room to run in, and the heap is not to grow. */
  @Override
  public PauseKind pauseFor(Request request) {
    boolean stepWillDo =
        request.cause() == Cause.REQUEST
            || isMidCycle()
            || (space.room() - heap.heldWords() / 2 >= request.words()
                && !heap.driver.wouldGrow(Word.FIXED_WORDS + liveWords));
    return stepWillDo ? PauseKind.STEP : PauseKind.FULL;
  }

  /** Readies the heap for the program to run until the next pause. */
  private void resume(Request request) {
    heap.setHooksOn(isMidCycle());
    int words =
        isMidCycle() ? pacer.allowance(space.room()) : space.room() - heap.size() / START_PARTS;
    space.setQuota(Math.max(request.words(), words));
  }

  // The cycle

  @Override
  protected boolean isMidCycle() {
    return marking || space.isSweeping();
  }

  @Override
  public void step(Request request) {
    if (marking) {
      mark("mark step", pacer.stepWork());
    } else if (space.isSweeping()) {
      sweep("sweep step", pacer.stepWork());
      heap.driver.stepLeft(space.usedWords());
    } else {
      marking = true;
      pacer.beginCycle(space.usedWords());
      heap.passEnded("take snapshot of roots", marker.shadeRoots(), "roots");
    }
    resume(request);
  }

  private void mark(String passName, long budgetWords) {
    long workBefore = marker.work();
    marking = marker.advance(budgetWords);
    if (!marking) {
      liveWords = marker.markedWords();
      heap.monitor.traceEnded(liveWords);
      heap.advanceMoveEpoch();
      space.beginSweep();
    }
    pacer.worked(marker.work() - workBefore);
    heap.passEnded(passName, marker.work() - workBefore, "words");
  }

  private void sweep(String passName, int budget) {
    int visited = space.sweepSome(budget);
    pacer.worked(visited);
    heap.passEnded(passName, visited, "objects");
  }

  /** A cycle under way keeps what has died since its snapshot, so a fresh trace follows it. */
  @Override
  public void trace(Request request) {
    if (marking) {
      mark("finish marking", Long.MAX_VALUE);
    }
    if (space.isSweeping()) {
      sweep("finish sweeping", Integer.MAX_VALUE);
    }
    fullMarking.run();
    liveWords = fullMarking.liveWords();
    space.sweepAll();
    heap.scanEnded("sweep", fullMarking.liveObjects(), "live objects");
  }

  @Override
  public long occupiedWords(Request request) {
    return fullMarking.occupiedWords(request);
  }

  @Override
  public void reclaim(Request request) {
    space.fitHeap();
    resume(request);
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

  /** So the verifier finds an object that marking missed as soon as marking has ended. */
  @Override
  protected boolean awaitsSweep(int address, int header) {
    return space.isUnswept(address) && !Header.isMarked(header);
  }

  @Override
  protected void checkStructure(HeapView.Faults faults) {
    space.check(faults);
  }
}
