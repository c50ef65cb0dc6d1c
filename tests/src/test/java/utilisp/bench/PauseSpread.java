package utilisp.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import utilisp.gc.CollectorKind;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Root;
import utilisp.gc.Word;

/** How long one collector's pauses are while garbage is made beside two million live conses. */
final class PauseSpread implements GcListener {
  static final String HEADING =
      """
      | heap | collector | pauses | median, ms | 90th percentile, ms | longest, ms | collecting, ms |
      | --- | --- | ---: | ---: | ---: | ---: | ---: |\
      """;

  private static final int LIVE_CONSES = 2_000_000;
  private static final long HEAP_BYTES = 96 << 20;
  private static final int LISTS = 300_000;
  private static final int LIST_LENGTH = 100;
  private static final double NANOS_PER_MILLI = 1e6;

  private final List<Long> pauseNanos = new ArrayList<>();

  private PauseSpread() {}

  /** A row under {@link #HEADING}. The garbage is made twice, first to warm the JVM up. */
  static String measure(CollectorKind kind) {
    Heap heap = kind.newHeap(HeapOptions.DEFAULT.withSizes(HEAP_BYTES, HEAP_BYTES));
    Root live = heap.openScope().hold(Word.NIL);
    live.set(list(heap, LIVE_CONSES));
    makeGarbage(heap);
    PauseSpread spread = new PauseSpread();
    heap.monitor.addListener(spread);
    makeGarbage(heap);
    return spread.row(kind);
  }

  private static void makeGarbage(Heap heap) {
    for (int i = 0; i < LISTS; i++) {
      list(heap, LIST_LENGTH);
    }
  }

  private static int list(Heap heap, int length) {
    int list = Word.NIL;
    for (int i = 0; i < length; i++) {
      list = heap.cons(Word.fixnum(i), list);
    }
    return list;
  }

  @Override
  public void pauseEnded(Heap heap, GcEvent event) {
    pauseNanos.add(event.pauseNanos());
  }

  private String row(CollectorKind kind) {
    Collections.sort(pauseNanos);
    return String.format(
        Locale.ROOT,
        "| `%s` | `%s` | %d | %.3f | %.3f | %.2f | %.0f |",
        kind.heapName(),
        kind.collectorName(),
        pauseNanos.size(),
        percentile(50),
        percentile(90),
        percentile(100),
        pauseNanos.stream().mapToLong(Long::longValue).sum() / NANOS_PER_MILLI);
  }

  private double percentile(int percent) {
    return pauseNanos.get((pauseNanos.size() * percent - 1) / 100) / NANOS_PER_MILLI;
  }
}
