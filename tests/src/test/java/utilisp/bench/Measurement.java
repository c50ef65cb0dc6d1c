package utilisp.bench;

import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.function.ToLongFunction;
import utilisp.gc.CollectorKind;
import utilisp.gc.Format;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.Pass;
import utilisp.gc.Word;

/**
 * What one workload costs under one collector. Each time is the least of several runs in a fixed
 * heap: they all do the same work, so any more is the machine's noise.
 *
 * @param scans the passes of a full collection that walk a space
 * @param extraWords what a live object takes up beyond its fields, on average
 */
record Measurement(
    long smallestBytes,
    long collectionNanos,
    long longestPauseNanos,
    long runNanos,
    long pauses,
    long scans,
    double extraWords,
    long checksum) {

  static final long TIMED_HEAP_BYTES = 4 << 20;
  static final int TIMED_RUNS = 21;

  /** The search for the smallest heap stops within one part in this many. */
  private static final int PRECISION_PARTS = 100;

  /** Measures. The search for the smallest heap comes first, and warms the JVM up. */
  static Measurement of(CollectorKind kind, Workload workload, int shrink) {
    long heapBytes = TIMED_HEAP_BYTES / shrink;
    long smallest = smallestHeap(kind, workload, shrink, heapBytes);
    Run[] runs = new Run[TIMED_RUNS];
    Arrays.setAll(runs, i -> new Run(fixedHeap(kind, heapBytes), workload, shrink));
    Heap heap = fixedHeap(kind, heapBytes);
    long checksum = workload.run(heap, shrink);
    heap.collect();
    return new Measurement(
        smallest,
        least(runs, run -> run.pauses.getSum()),
        least(runs, run -> run.pauses.getMax()),
        least(runs, run -> run.nanos),
        runs[0].pauses.getCount(),
        heap.monitor.passes().stream().filter(Pass::scansHeap).count(),
        extraWords(heap),
        checksum);
  }

  /** This one, with each time that a repeat of it has bettered. */
  Measurement withLeastTimes(Measurement repeat) {
    return new Measurement(
        smallestBytes,
        Math.min(collectionNanos, repeat.collectionNanos),
        Math.min(longestPauseNanos, repeat.longestPauseNanos),
        Math.min(runNanos, repeat.runNanos),
        pauses,
        scans,
        extraWords,
        checksum);
  }

  /** The inverse of {@link #toLine}, which carries a measurement from one JVM to another. */
  static Measurement parse(String line) {
    String[] parts = line.split(" ", -1);
    return new Measurement(
        Long.parseLong(parts[0]),
        Long.parseLong(parts[1]),
        Long.parseLong(parts[2]),
        Long.parseLong(parts[3]),
        Long.parseLong(parts[4]),
        Long.parseLong(parts[5]),
        Double.parseDouble(parts[6]),
        Long.parseLong(parts[7]));
  }

  String toLine() {
    return "%s %s %s %s %s %s %s %s"
        .formatted(
            smallestBytes,
            collectionNanos,
            longestPauseNanos,
            runNanos,
            pauses,
            scans,
            extraWords,
            checksum);
  }

  private static Heap fixedHeap(CollectorKind kind, long bytes) {
    return kind.newHeap(HeapOptions.DEFAULT.withSizes(bytes, bytes));
  }

  private static long smallestHeap(CollectorKind kind, Workload workload, int shrink, long enough) {
    long fits = enough;
    long fails = 0;
    while (fits - fails > fits / PRECISION_PARTS) {
      long bytes = (fits + fails) / 2;
      try {
        workload.run(fixedHeap(kind, bytes), shrink);
        fits = bytes;
      } catch (OutOfSpaceException _) {
        fails = bytes;
      }
    }
    return fits;
  }

  private static long least(Run[] runs, ToLongFunction<Run> figure) {
    return Arrays.stream(runs).mapToLong(figure).min().orElseThrow();
  }

  private static double extraWords(Heap heap) {
    LongSummaryStatistics extra = new LongSummaryStatistics();
    heap.forEachObject(object -> {
      if (object != Word.NIL && object != Word.T) {
        extra.accept(heap.sizeInWords(object) - fields(heap, object));
      }
    });
    return extra.getAverage();
  }

  private static int fields(Heap heap, int object) {
    return switch (heap.kindOf(object)) {
      case CONS -> Format.CONS_FIELDS;
      case SYMBOL -> Format.SYMBOL_FIELDS;
      case VECTOR -> heap.vectorLength(object);
      default -> heap.payloadWords(object);
    };
  }

  /** One timed run. */
  private static final class Run implements GcListener {
    final LongSummaryStatistics pauses = new LongSummaryStatistics();
    final long nanos;

    Run(Heap heap, Workload workload, int shrink) {
      heap.monitor.addListener(this);
      long start = System.nanoTime();
      workload.run(heap, shrink);
      nanos = System.nanoTime() - start;
    }

    @Override
    public void pauseEnded(Heap heap, GcEvent event) {
      pauses.accept(event.pauseNanos());
    }
  }
}
