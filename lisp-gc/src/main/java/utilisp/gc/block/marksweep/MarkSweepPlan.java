package utilisp.gc.block.marksweep;

import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.block.marking.MarkingPlan;

/** The registry's entry for {@link MarkSweepHeap}. */
public final class MarkSweepPlan implements MarkingPlan {
  @Override
  public String description() {
    return "mark and sweep with free lists: nothing moves";
  }

  @Override
  public Heap newHeap(HeapOptions options, GcMonitor monitor) {
    return new MarkSweepHeap(options, monitor);
  }
}
