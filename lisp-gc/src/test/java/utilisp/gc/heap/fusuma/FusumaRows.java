package utilisp.gc.heap.fusuma;

import static utilisp.gc.Word.fixnum;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.provider.Arguments;
import utilisp.gc.CollectorKind;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.MarkerKind;
import utilisp.gc.verify.HeapVerifier;

/** The collectors that mark the whole block, as arguments for tests, and their heaps. */
final class FusumaRows {
  static final String SLIDING = "utilisp.gc.heap.fusuma.FusumaRows#sliding";
  static final String MARKING = "utilisp.gc.heap.fusuma.FusumaRows#marking";
  static final String WITH_MARKERS = "utilisp.gc.heap.fusuma.FusumaRows#withMarkers";

  private FusumaRows() {}

  static List<CollectorKind> sliding() {
    return List.of(
        CollectorKind.FUSUMA,
        CollectorKind.JONKERS_SIMPLE,
        CollectorKind.JONKERS_QUEUE,
        CollectorKind.JONKERS_SPLIT,
        CollectorKind.LISP2,
        CollectorKind.LISP2_QUEUE);
  }

  static Stream<CollectorKind> marking() {
    return Stream.concat(sliding().stream(), Stream.of(CollectorKind.MARK_SWEEP));
  }

  static Stream<Arguments> withMarkers() {
    return marking()
        .flatMap(kind -> Stream.of(MarkerKind.values()).map(marker -> Arguments.of(kind, marker)));
  }

  /** A heap that is verified at every pause. */
  static Heap heap(CollectorKind kind, @Nullable MarkerKind marker, long bytes, long maxBytes) {
    Heap heap = kind.newHeap(HeapOptions.DEFAULT.withSizes(bytes, maxBytes).withMarker(marker));
    heap.monitor.addListener(new HeapVerifier());
    return heap;
  }

  static Heap fixedHeap(CollectorKind kind, long bytes) {
    return heap(kind, null, bytes, bytes);
  }

  /** A layout and its map, each of this many slots. The heap must not collect meanwhile. */
  static int newLayout(Heap heap, int slots, int cells, int specialCells) {
    int map = heap.allocate(Kind.PROPERTY_MAP, slots);
    heap.setSlot(map, Format.MAP_SPECIAL_COUNT, fixnum(specialCells));
    int layout = heap.allocate(Kind.LAYOUT, slots);
    heap.setSlot(layout, Format.LAYOUT_MAP, map);
    heap.setSlot(layout, Format.LAYOUT_IN_OBJECT_COUNT, fixnum(cells));
    return layout;
  }
}
