package utilisp.gc.composite.morris;

import java.util.Objects;
import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.MarkerKind;
import utilisp.gc.Plan;
import utilisp.gc.composite.Bounds;
import utilisp.gc.composite.CompositeCollector;
import utilisp.gc.composite.CompositeHeap;
import utilisp.gc.composite.CompositeObjects;
import utilisp.gc.composite.mark.Marks;

/** The collector of UtiLisp32: mark, then compact in eight passes, with no work space. */
public final class MorrisPlan implements Plan {
  @Override
  public String description() {
    return "Schorr-Waite marking and Morris/Knuth sliding, with no work space (Takahashi 1989)";
  }

  @Override
  public boolean marks() {
    return true;
  }

  @Override
  public Heap newHeap(HeapOptions options, GcMonitor monitor) {
    MarkerKind marker = Objects.requireNonNullElse(options.marker(), MarkerKind.REVERSAL);
    return new CompositeHeap(options, monitor, new Collector(marker));
  }

  private static final class Collector implements CompositeCollector {
    private final MarkerKind marker;

    Collector(MarkerKind marker) {
      this.marker = marker;
    }

    @Override
    public int spaces() {
      return 1;
    }

    @Override
    public Bounds collect(CompositeObjects heap) {
      Marks marks = Marks.markReachable(heap, marker);
      return new Compaction(heap, marks.symbols(), marks.conses()).run();
    }
  }
}
