package utilisp.gc.block.cheney;

import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Plan;

/** The {@code cheney} collector of the {@code fusuma} heap. */
public final class CheneyPlan implements Plan {
  @Override
  public String description() {
    return "breadth-first copying between two half-spaces";
  }

  @Override
  public boolean marks() {
    return false;
  }

  @Override
  public Heap newHeap(HeapOptions options, GcMonitor monitor) {
    return new CheneyHeap(options, monitor);
  }
}
