package utilisp.gc.block.jonkers.queue;

import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.block.marking.MarkingPlan;

/** The registry's entry for {@link QueuedJonkersHeap}. */
public final class QueuedJonkersPlan implements MarkingPlan {
  @Override
  public String description() {
    return "threaded compaction (Jonkers) of mixed objects: a queue holds back the meta-objects";
  }

  @Override
  public Heap newHeap(HeapOptions options, GcMonitor monitor) {
    return new QueuedJonkersHeap(options, monitor);
  }
}
