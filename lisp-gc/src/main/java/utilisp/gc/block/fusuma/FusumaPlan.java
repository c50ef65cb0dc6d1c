package utilisp.gc.block.fusuma;

import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.block.marking.MarkingPlan;

/** The registry's entry for {@link FusumaHeap}. */
public final class FusumaPlan implements MarkingPlan {
  @Override
  public String description() {
    return "double-ended threaded compaction (Onozawa, Ugawa, Iwasaki): two scans, no extra word";
  }

  @Override
  public Heap newHeap(HeapOptions options, GcMonitor monitor) {
    return new FusumaHeap(options, monitor);
  }
}
