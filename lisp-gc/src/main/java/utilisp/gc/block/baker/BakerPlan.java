package utilisp.gc.block.baker;

import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Plan;

/** The {@code baker} collector of the {@code fusuma} heap. */
public final class BakerPlan implements Plan {
  @Override
  public String description() {
    return "incremental copying in bounded steps, with a read barrier";
  }

  @Override
  public boolean marks() {
    return false;
  }

  @Override
  public Heap newHeap(HeapOptions options, GcMonitor monitor) {
    return new BakerHeap(options, monitor);
  }
}
