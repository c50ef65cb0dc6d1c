package utilisp.gc.heap.utilisp;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.MarkerKind;
import utilisp.gc.verify.HeapVerifier;

/** The ways to collect this heap, as arguments for tests. */
final class Rows {
  static final String ALL = "utilisp.gc.heap.utilisp.Rows#all";
  static final String COLLECTORS = "utilisp.gc.heap.utilisp.Rows#collectors";

  record Row(CollectorKind collector, @Nullable MarkerKind marker) {
    /** A heap that is verified at every pause. */
    Heap newHeap(long initialBytes, long maxBytes) {
      Heap heap =
          collector.newHeap(
              HeapOptions.DEFAULT.withSizes(initialBytes, maxBytes).withMarker(marker));
      heap.monitor.addListener(new HeapVerifier());
      return heap;
    }

    Heap newFixedHeap(long bytes) {
      return newHeap(bytes, bytes);
    }

    int spaces() {
      return collector == CollectorKind.MORRIS ? 1 : 2;
    }
  }

  private Rows() {}

  static List<Row> collectors() {
    return List.of(
        new Row(CollectorKind.MORRIS, null), new Row(CollectorKind.COMPOSITE_CHENEY, null));
  }

  static List<Row> all() {
    return List.of(
        new Row(CollectorKind.MORRIS, MarkerKind.REVERSAL),
        new Row(CollectorKind.MORRIS, MarkerKind.STACK),
        new Row(CollectorKind.MORRIS, MarkerKind.RESCAN),
        new Row(CollectorKind.COMPOSITE_CHENEY, null));
  }
}
