package utilisp.gc.event;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Times a heap's pauses, keeps the totals and tells the listeners. A collector brackets each pause
 * with {@link #begin} and {@link #end}, and reports each pass as it finishes.
 */
public final class GcMonitor {
  private final CollectorKind collector;
  private final long birthNanos = System.nanoTime();
  private GcListener[] listeners = new GcListener[0];

  private final List<Pass> passes = new ArrayList<>();
  private PauseKind kind = PauseKind.FULL;
  private Cause cause = Cause.REQUEST;
  private long wantedBytes;
  private long usedBefore;
  private long startNanos;
  private long passStartNanos;
  private long pauseNanos;

  private long pauses;
  private long freedBytes;
  private long liveBytes;
  private long lastPauseMicros;
  private long maxPauseMicros;
  private long totalPauseMicros;

  public GcMonitor(CollectorKind collector) {
    this.collector = collector;
  }

  public CollectorKind collector() {
    return collector;
  }

  public void addListener(GcListener listener) {
    listeners = Arrays.copyOf(listeners, listeners.length + 1);
    listeners[listeners.length - 1] = listener;
  }

  public void removeListener(GcListener listener) {
    List<GcListener> rest = new ArrayList<>(List.of(listeners));
    rest.remove(listener);
    listeners = rest.toArray(new GcListener[0]);
  }

  public void begin(Heap heap, PauseKind kind, Cause cause, long wantedWords) {
    for (GcListener listener : listeners) {
      listener.pauseStarting(heap);
    }
    this.kind = kind;
    this.cause = cause;
    wantedBytes = wantedWords * Word.BYTES;
    usedBefore = heap.usedBytes();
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
    for (GcListener listener : listeners) {
      listener.passEnded(heap, pass);
    }
    passStartNanos = System.nanoTime();
  }

  public void end(Heap heap) {
    pauseNanos += System.nanoTime() - passStartNanos;
    liveBytes = heap.usedBytes();
    freedBytes += usedBefore - liveBytes;
    GcEvent event =
        new GcEvent(
            ++pauses,
            kind,
            cause,
            startNanos,
            pauseNanos,
            wantedBytes,
            usedBefore,
            liveBytes,
            heap.sizeBytes(),
            List.copyOf(passes));
    lastPauseMicros = event.pauseMicros();
    maxPauseMicros = Math.max(maxPauseMicros, lastPauseMicros);
    totalPauseMicros += lastPauseMicros;
    for (GcListener listener : listeners) {
      listener.pauseEnded(heap, event);
    }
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

  /** What the latest pause left in use. */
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
