package utilisp.gc.block.jonkers.split;

import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.block.marking.MarkingPlan;

/** The registry's entry for {@link SplitJonkersHeap}. */
public final class SplitJonkersPlan implements MarkingPlan {
  @Override
  public String description() {
    return "threaded compaction (Jonkers) of two fixed areas, one for meta-objects";
  }

  @Override
  public Heap newHeap(HeapOptions options, GcMonitor monitor) {
    return new SplitJonkersHeap(options, monitor);
  }
}
