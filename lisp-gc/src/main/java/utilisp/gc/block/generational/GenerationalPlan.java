package utilisp.gc.block.generational;

import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.block.marking.MarkingPlan;

/** The {@code generational} collector of the {@code fusuma} heap. */
public final class GenerationalPlan implements MarkingPlan {
  @Override
  public String description() {
    return "Ungar's scavenger, with a write barrier and a mark-compacted old space";
  }

  @Override
  public Heap newHeap(HeapOptions options, GcMonitor monitor) {
    return new GenerationalHeap(options, monitor);
  }
}
