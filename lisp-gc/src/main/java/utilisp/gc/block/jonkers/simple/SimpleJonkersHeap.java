package utilisp.gc.block.jonkers.simple;

import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.block.sliding.Placement;
import utilisp.gc.block.sliding.Slide;
import utilisp.gc.block.sliding.SlidingHeap;

/**
 * Jonkers's compaction of an area in which objects and meta-objects are mixed. The forward pass
 * runs twice, so that no layout is threaded while an object still needs it. The price is that scan.
 */
final class SimpleJonkersHeap extends SlidingHeap {
  SimpleJonkersHeap(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
  }

  @Override
  protected void compact(Slide area, Placement placement) {
    threadRoots().compactMixed(area, marking.liveObjects());
  }
}
