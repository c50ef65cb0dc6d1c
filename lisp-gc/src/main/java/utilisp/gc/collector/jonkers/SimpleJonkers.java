package utilisp.gc.collector.jonkers;

import java.util.List;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.Barriers;
import utilisp.gc.heap.fusuma.FusumaCollector;
import utilisp.gc.heap.fusuma.mark.Marking;
import utilisp.gc.space.sliding.Slide;
import utilisp.gc.space.sliding.SlidingSpace;
import utilisp.gc.space.sliding.Threading;

/**
 * Jonkers's compaction of an area in which objects and meta-objects are mixed. The forward pass
 * runs twice, so that no layout is threaded while an object still needs it. The price is that scan.
 */
public final class SimpleJonkers extends FusumaCollector {
  private final SlidingSpace space = new SlidingSpace(heap, heap.usableEnd());
  private final Marking marking;

  public SimpleJonkers(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, Barriers.NONE);
    marking = new Marking(heap, options.marker());
  }

  @Override
  public void trace(Request request) {
    marking.run();
  }

  @Override
  public long occupiedWords(Request request) {
    return marking.occupiedWords(request);
  }

  @Override
  public void reclaim(Request request) {
    Slide area = space.beginSlide(marking.liveWords(), heap.usableEnd() - request.words());
    Threading.ofRoots(heap).compactMixed(area, marking.liveObjects());
    space.endSlide(area, heap.usableEnd());
  }

  @Override
  protected List<HeapSpan> spans() {
    return List.of(space.span());
  }
}
