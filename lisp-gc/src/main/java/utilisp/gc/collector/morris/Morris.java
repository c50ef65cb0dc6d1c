package utilisp.gc.collector.morris;

import java.util.Objects;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.MarkerKind;
import utilisp.gc.heap.utilisp.Bounds;
import utilisp.gc.heap.utilisp.UtilispCollector;
import utilisp.gc.heap.utilisp.mark.Marks;

/**
 * The collector of UtiLisp32: mark, then compact in eight passes. It has no work space but the
 * heap's index of vectors.
 */
public final class Morris extends UtilispCollector {
  private final MarkerKind marker;

  public Morris(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, 1);
    marker = Objects.requireNonNullElse(options.marker(), MarkerKind.REVERSAL);
  }

  @Override
  protected Bounds packLive() {
    Marks marks = Marks.markReachable(heap, marker);
    return new Compaction(heap, marks.symbols(), marks.conses()).run();
  }
}
