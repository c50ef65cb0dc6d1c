package utilisp.gc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Times a heap's pauses, keeps the totals and tells the listeners. A collector brackets each pause
 * with {@link #begin} and {@link #end}, and reports each pass as it finishes.
 */
public final class GcMonitor {
  private final CollectorPlan collector;

  /**
   * When the heap was made, plus all the time that listeners have taken, which its age leaves out.
   */
  private long birthNanos = System.nanoTime();

  private GcListener[] listeners = new GcListener[0];

  private final List<Pass> passes = new ArrayList<>();
  private PauseKind kind = PauseKind.FULL;
  private Cause cause = Cause.REQUEST;
  private long wantedBytes;
  private long usedBefore;
  private long startNanos;
  private long passStartNanos;
  private long pauseNanos;
  private long keptBytes;
  private boolean paused;
  private boolean beganMidCycle;

  private long pauses;
  private long freedBytes;
  private long liveBytes;
  private long lastPauseMicros;
  private long maxPauseMicros;
  private long totalPauseMicros;

  public GcMonitor(CollectorPlan collector) {
    this.collector = collector;
  }

  public CollectorPlan collector() {
    return collector;
  }

  public void addListener(GcListener listener) {
    listeners = Arrays.copyOf(listeners, listeners.length + 1);
    listeners[listeners.length - 1] = listener;
  }

  public List<GcListener> listeners() {
    return List.of(listeners);
  }

  /**
   * Goes on with the listeners, the clock and the totals of the heap that this one's replaces.
   *
   * @param goneBytes what that heap ever allocated, less what this one holds
   */
  public void succeed(GcMonitor old, long goneBytes) {
    for (GcListener listener : old.listeners) {
      addListener(listener);
    }
    birthNanos = old.birthNanos;
    pauses = old.pauses;
    freedBytes = goneBytes;
    lastPauseMicros = old.lastPauseMicros;
    maxPauseMicros = old.maxPauseMicros;
    totalPauseMicros = old.totalPauseMicros;
  }

  public void removeListener(GcListener listener) {
    List<GcListener> rest = new ArrayList<>(List.of(listeners));
    rest.remove(listener);
    listeners = rest.toArray(new GcListener[0]);
  }

  public void begin(Heap heap, PauseKind kind, Cause cause, long wantedWords) {
    paused = true;
    long toldAt = System.nanoTime();
    for (GcListener listener : listeners) {
      listener.pauseStarting(heap);
    }
    birthNanos += System.nanoTime() - toldAt;
    keptBytes = GcEvent.NO_TRACE;
    this.kind = kind;
    this.cause = cause;
    wantedBytes = wantedWords * Word.BYTES;
    usedBefore = heap.usedBytes();
    beganMidCycle = heap.isMidCycle();
    passes.clear();
    pauseNanos = 0;
    passStartNanos = System.nanoTime();
    startNanos = passStartNanos - birthNanos;
  }

  /** Reports a pass that followed pointers or did other work short of walking a space. */
  public void passEnded(Heap heap, String name, long count, String unit) {
    record(heap, new Pass(name, System.nanoTime() - passStartNanos, count, unit, false));
  }

  /** Reports a pass that walked a space. */
  public void scanEnded(Heap heap, String name, long count, String unit) {
    record(heap, new Pass(name, System.nanoTime() - passStartNanos, count, unit, true));
  }

  private void record(Heap heap, Pass pass) {
    passes.add(pass);
    pauseNanos += pass.nanos();
    long toldAt = passStartNanos + pass.nanos();
    for (GcListener listener : listeners) {
      listener.passEnded(heap, pass);
    }
    passStartNanos = System.nanoTime();
    birthNanos += passStartNanos - toldAt;
  }

  /** Reports that the present step has completed a trace of the whole heap, which kept so much. */
  public void traceEnded(long keptWords) {
    keptBytes = keptWords * Word.BYTES;
  }

  public void end(Heap heap) {
    pauseNanos += System.nanoTime() - passStartNanos;
    long usedAfter = heap.usedBytes();
    freedBytes += usedBefore - usedAfter;
    if (kind == PauseKind.FULL) {
      keptBytes = usedAfter;
    }
    if (keptBytes != GcEvent.NO_TRACE) {
      liveBytes = keptBytes;
    } else if (!beganMidCycle && !heap.isMidCycle()) {
      liveBytes = usedAfter;
    }
    GcEvent event =
        new GcEvent(
            ++pauses,
            kind,
            cause,
            startNanos,
            pauseNanos,
            wantedBytes,
            usedBefore,
            usedAfter,
            keptBytes,
            heap.sizeBytes(),
            List.copyOf(passes));
    lastPauseMicros = event.pauseMicros();
    maxPauseMicros = Math.max(maxPauseMicros, lastPauseMicros);
    totalPauseMicros += lastPauseMicros;
    long toldAt = System.nanoTime();
    for (GcListener listener : listeners) {
      listener.pauseEnded(heap, event);
    }
    birthNanos += System.nanoTime() - toldAt;
    paused = false;
  }

  /** Whether the collector or a listener has the heap, and not the program. */
  public boolean isPaused() {
    return paused;
  }

  /** The passes that the present or latest pause has finished. */
  public List<Pass> passes() {
    return List.copyOf(passes);
  }

  /** The kind of the present or latest pause. */
  public PauseKind latestKind() {
    return kind;
  }

  /** The time since the heap was made, on the clock of {@link GcEvent#startNanos}. */
  public long ageNanos() {
    return System.nanoTime() - birthNanos;
  }

  public long pauses() {
    return pauses;
  }

  /** All that was ever allocated: what is in use, and what pauses have freed. */
  public long allocatedBytes(Heap heap) {
    return heap.usedBytes() + freedBytes;
  }

  /** What the latest collection kept. The steps within a cycle leave it as it is. */
  public long liveBytes() {
    return liveBytes;
  }

  public long lastPauseMicros() {
    return lastPauseMicros;
  }

  public long maxPauseMicros() {
    return maxPauseMicros;
  }

  public long totalPauseMicros() {
    return totalPauseMicros;
  }
}
