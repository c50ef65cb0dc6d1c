package utilisp.gc.composite.cheney;

import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Plan;
import utilisp.gc.composite.Bounds;
import utilisp.gc.composite.CompositeCollector;
import utilisp.gc.composite.CompositeHeap;
import utilisp.gc.composite.CompositeObjects;

/** Copying between two half-spaces, as the first UtiLisp did on its mainframes. */
public final class CompositeCheneyPlan implements Plan, CompositeCollector {
  @Override
  public String description() {
    return "breadth-first copying between two half-spaces of three regions each (Cheney 1970)";
  }

  @Override
  public boolean marks() {
    return false;
  }

  @Override
  public Heap newHeap(HeapOptions options, GcMonitor monitor) {
    return new CompositeHeap(options, monitor, this);
  }

  @Override
  public int spaces() {
    return 2;
  }

  @Override
  public Bounds collect(CompositeObjects heap) {
    return RegionCopy.flip(heap, CompositeHeap.spaceWords(heap.memory().length, spaces()));
  }
}
