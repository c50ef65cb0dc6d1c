package utilisp.gc.collector.cheney;

import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.heap.utilisp.Bounds;
import utilisp.gc.heap.utilisp.UtilispCollector;

/** Copying between two half-spaces of three regions, as the first UtiLisp did on its mainframes. */
public final class RegionCheney extends UtilispCollector {
  public RegionCheney(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, 2);
  }

  @Override
  protected Bounds packLive() {
    return RegionCopy.flip(heap, space.partWords());
  }
}
