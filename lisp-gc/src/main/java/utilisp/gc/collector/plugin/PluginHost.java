package utilisp.gc.collector.plugin;

import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Cause;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.PauseKind;
import utilisp.gc.Word;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.Barriers;
import utilisp.gc.heap.fusuma.FusumaCollector;
import utilisp.gc.heap.fusuma.Pointer;
import utilisp.gc.plugin.IncrementalCollector;
import utilisp.gc.plugin.PluginCollector;

/** The collector that the driver sees in place of a plug-in's, to which it passes each call. */
final class PluginHost extends FusumaCollector {
  private final PluginPlan plan;
  private final HostedHeap hosted = new HostedHeap(heap);
  private final PluginCollector plugin;

  /** The same collector, if it is of this kind. */
  private final @Nullable IncrementalCollector incremental;

  /** A pause has just been made for the allocation that waits, so no step is due before it. */
  private boolean paused;

  /** The latest cycle found so much alive that the heap should grow. */
  private boolean growthIsDue;

  /** The heap's size before the latest full collection, to tell whether that has grown it. */
  private int sizeAtTrace;

  PluginHost(HeapOptions options, GcMonitor monitor, PluginPlan plan) {
    super(options, monitor, plan.isIncremental() ? Barriers.READS_AND_WRITES : Barriers.NONE);
    this.plan = plan;
    plugin = plan.newCollector(hosted);
    incremental = plugin instanceof IncrementalCollector stepping ? stepping : null;
  }

  // Allocation. The heap's own allocation window stays empty, so the plug-in places every object.

  @Override
  public int take(Kind kind, int words) {
    boolean mayStep = !paused;
    paused = false;
    if ((mayStep && isStepDue())
        || heapWordsFor((long) hosted.usedWords() + words) > heap.usableEnd()) {
      return NO_ROOM;
    }
    try {
      int address = plugin.allocate(words);
      if (address != PluginCollector.NO_ROOM) {
        hosted.occupy("allocate returned", address, words);
      }
      return address;
    } catch (Throwable e) {
      throw blame(e);
    }
  }

  private boolean isStepDue() {
    return incremental != null && ask(incremental::isStepDue);
  }

  private long heapWordsFor(long objectWords) {
    return Word.FIXED_WORDS + plan.spaces() * objectWords;
  }

  // Pauses

  @Override
  public PauseKind pauseFor(Request request) {
    boolean steps =
        request.cause() == Cause.ALLOCATION ? isStepDue() && !growthIsDue : incremental != null;
    return steps ? PauseKind.STEP : PauseKind.FULL;
  }

  @Override
  public void step(Request request) {
    long traces = hosted.traces();
    long changes = hosted.changes();
    call(Objects.requireNonNull(incremental)::step);
    heap.driver.stepLeft(heapWordsFor(hosted.usedWords()));
    if (hosted.traces() != traces) {
      heap.monitor.traceEnded(hosted.tracedWords());
      growthIsDue = heap.driver.wouldGrow(heapWordsFor(hosted.tracedWords()));
    }
    if (hosted.traces() != traces || hosted.changes() != changes) {
      heap.advanceMoveEpoch();
    }
    paused = true;
  }

  @Override
  public void trace(Request request) {
    long traces = hosted.traces();
    sizeAtTrace = heap.size();
    call(plugin::collect);
    if (hosted.traces() == traces) {
      throw plan.failure(new BrokenRule("collect returned without calling traceWeak"));
    }
    if (hosted.weakObjectsWait()) {
      throw plan.failure(
          new BrokenRule(
              "collect called scan after traceWeak, which ends a trace;"
                  + " to update pointers, use forEachSlot"));
    }
  }

  @Override
  public long occupiedWords(Request request) {
    return heapWordsFor((long) hosted.usedWords() + request.words());
  }

  @Override
  public void prepareToGrow(int heapWords) {
    hosted.prepareToGrow(heapWords);
  }

  @Override
  public void reclaim(Request request) {
    if (heap.size() != sizeAtTrace) {
      call(plugin::grown);
    }
    growthIsDue = false;
    paused = true;
  }

  // The hooks

  /** The fields of {@code nil} and {@code t} are roots to a plug-in. */
  @Override
  protected void store(int[] memory, int holder, int cell, int word) {
    if (incremental != null && Pointer.isMovable(holder)) {
      call(() -> incremental.storing(Word.address(holder), cell, HostedHeap.objectOf(word)));
    }
    memory[cell] = word;
  }

  @Override
  protected void allocated(int object) {
    if (incremental != null) {
      call(() -> incremental.allocated(Word.address(object)));
    }
  }

  @Override
  protected int weaklyRead(int word) {
    if (incremental != null && Pointer.isMovable(word)) {
      call(() -> incremental.weaklyRead(Word.address(word)));
    }
    return word;
  }

  private void call(Runnable method) {
    try {
      method.run();
    } catch (Throwable e) {
      throw blame(e);
    }
  }

  private boolean ask(BooleanSupplier method) {
    try {
      return method.getAsBoolean();
    } catch (Throwable e) {
      throw blame(e);
    }
  }

  /**
   * Neither the JVM's lack of memory nor what a listener throws at the end of a pass is the
   * plug-in's doing.
   */
  private RuntimeException blame(Throwable cause) {
    if (cause instanceof OutOfMemoryError exhausted) {
      throw exhausted;
    }
    return cause instanceof RuntimeException foreign && hosted.isReporting()
        ? foreign
        : plan.failure(cause);
  }

  // The view

  @Override
  protected long tenuredEpoch() {
    return hosted.moves();
  }

  @Override
  protected int usedWords() {
    return hosted.usedWords();
  }

  @Override
  protected List<HeapSpan> spans() {
    return hosted.spans();
  }

  @Override
  protected boolean isMidCycle() {
    return incremental != null && ask(incremental::isMidCycle);
  }

  @Override
  protected boolean awaitsSweep(int address, int header) {
    return incremental != null && ask(() -> incremental.awaitsSweep(address));
  }
}
