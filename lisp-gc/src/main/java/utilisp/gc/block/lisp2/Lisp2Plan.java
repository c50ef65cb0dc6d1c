package utilisp.gc.block.lisp2;

import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.block.marking.MarkingPlan;

/** The registry's entry for {@link Lisp2Heap}. */
public final class Lisp2Plan implements MarkingPlan {
  @Override
  public String description() {
    return "sliding compaction with a forwarding word in every object";
  }

  @Override
  public Heap newHeap(HeapOptions options, GcMonitor monitor) {
    return new Lisp2Heap(options, monitor);
  }
}
