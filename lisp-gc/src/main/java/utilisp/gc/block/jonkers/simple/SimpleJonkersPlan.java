package utilisp.gc.block.jonkers.simple;

import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.block.marking.MarkingPlan;

/** The registry's entry for {@link SimpleJonkersHeap}. */
public final class SimpleJonkersPlan implements MarkingPlan {
  @Override
  public String description() {
    return "threaded compaction (Jonkers) of mixed objects: a third scan threads the meta-objects";
  }

  @Override
  public Heap newHeap(HeapOptions options, GcMonitor monitor) {
    return new SimpleJonkersHeap(options, monitor);
  }
}
