package utilisp.gc.collector.lisp2;

import java.util.List;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.FusumaCollector;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.mark.Marking;
import utilisp.gc.space.sliding.MetaQueue;
import utilisp.gc.space.sliding.Slide;
import utilisp.gc.space.sliding.SlidingSpace;

/**
 * The Lisp 2 compactor with one scan fewer. The scan that updates the ordinary objects queues the
 * meta-objects that it passes, and they are updated from the queue. The price is a word for each.
 */
public final class QueuedLisp2 extends FusumaCollector {
  /** An entry of the queue is a meta-object's address. */
  private static final int ENTRY_WORDS = 1;

  private final SlidingSpace space = new SlidingSpace(heap, heap.usableEnd());
  private final MetaQueue queue = new MetaQueue(heap, ENTRY_WORDS);
  private final ForwardingWords forwarding = new ForwardingWords(heap);
  private final Marking marking;

  public QueuedLisp2(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, Trailer.ONE_WORD);
    marking = new Marking(heap, options.marker());
  }

  @Override
  public int take(Kind kind, int words) {
    return queue.take(kind, words);
  }

  @Override
  public void trace(Request request) {
    marking.run();
  }

  @Override
  public long occupiedWords(Request request) {
    return marking.occupiedWords(request) + queue.words(marking.liveMetas(), request);
  }

  @Override
  public void reclaim(Request request) {
    int queueStart = queue.start(marking.liveMetas());
    int limit = queueStart - heap.heldWords();
    Slide area = space.beginSlide(marking.liveWords(), limit - request.words());
    forwarding.computeLocations(area);
    marking.scanEnded("compute locations");
    forwarding.updateRoots();
    updateOrdinaryAndQueue(area, queueStart);
    marking.scanEnded("update roots and ordinary objects");
    updateQueued(queueStart);
    heap.passEnded("update the queue", marking.liveMetas(), "meta-objects");
    area.moveAll();
    space.endSlide(area, limit);
    marking.scanEnded("move");
  }

  private void updateOrdinaryAndQueue(Slide area, int queueStart) {
    int[] memory = heap.memory();
    int entry = queueStart;
    for (int scan = area.liveFrom(area.start); scan < area.end; scan = area.liveAfter(scan)) {
      if (Header.isMeta(memory[scan])) {
        memory[entry++] = scan;
      } else {
        forwarding.updateSlotsOf(scan);
      }
    }
  }

  private void updateQueued(int queueStart) {
    int[] memory = heap.memory();
    for (int entry = queueStart; entry < memory.length; entry++) {
      forwarding.updateSlotsOf(memory[entry]);
    }
  }

  @Override
  protected List<HeapSpan> spans() {
    return List.of(space.span());
  }
}
