package utilisp.gc.collector.lisp2;

import java.util.List;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.FusumaCollector;
import utilisp.gc.heap.fusuma.mark.Marking;
import utilisp.gc.space.sliding.ObjectCategory;
import utilisp.gc.space.sliding.Slide;
import utilisp.gc.space.sliding.SlidingSpace;

/**
 * The Lisp 2 compactor: compute the new addresses, update the pointers, move. The meta-objects are
 * updated in a scan of their own, after the objects that must read them.
 */
public final class Lisp2 extends FusumaCollector {
  private final SlidingSpace space = new SlidingSpace(heap, heap.usableEnd());
  private final ForwardingWords forwarding = new ForwardingWords(heap);
  private final Marking marking;

  public Lisp2(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, Trailer.ONE_WORD);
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
    forwarding.computeLocations(area);
    marking.scanEnded("compute locations");
    forwarding.updateRoots();
    updateReferences(area, ObjectCategory.ORDINARY);
    marking.scanEnded("update roots and ordinary objects");
    updateReferences(area, ObjectCategory.META);
    marking.scanEnded("update meta-objects");
    area.moveAll();
    space.endSlide(area, heap.usableEnd());
    marking.scanEnded("move");
  }

  private void updateReferences(Slide area, ObjectCategory category) {
    int[] memory = heap.memory();
    for (int scan = area.liveFrom(area.start); scan < area.end; scan = area.liveAfter(scan)) {
      if (category.includes(memory[scan])) {
        forwarding.updateSlotsOf(scan);
      }
    }
  }

  @Override
  protected List<HeapSpan> spans() {
    return List.of(space.span());
  }
}
