package utilisp.gc.collector.jonkers;

import java.util.List;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.Barriers;
import utilisp.gc.heap.fusuma.FusumaCollector;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.mark.Marking;
import utilisp.gc.space.sliding.MetaQueue;
import utilisp.gc.space.sliding.Slide;
import utilisp.gc.space.sliding.SlidingSpace;
import utilisp.gc.space.sliding.Threading;

/**
 * Jonkers's compaction of a mixed area, in which the forward pass queues the meta-objects instead
 * of threading them. Once the queue is threaded, chains run in both directions, so all must be
 * undone before anything moves.
 */
public final class QueuedJonkers extends FusumaCollector {
  // The words of an entry of the queue.
  private static final int ADDRESS = 0;
  private static final int NEW_ADDRESS = 1;
  private static final int ENTRY_WORDS = 2;

  private final SlidingSpace space = new SlidingSpace(heap, heap.usableEnd());
  private final MetaQueue queue = new MetaQueue(heap, ENTRY_WORDS);
  private final Marking marking;

  public QueuedJonkers(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, Barriers.NONE);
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
    int limit = queue.start(marking.liveMetas()) - heap.heldWords();
    Slide area = space.beginSlide(marking.liveWords(), limit - request.words());
    Threading threading = Threading.ofRoots(heap);
    updateForwardReferencesAndQueue(threading, area);
    marking.scanEnded("update forward references of ordinary objects");
    threadQueue(threading);
    heap.passEnded("thread the queue", marking.liveMetas(), "meta-objects");
    updateReferences(threading, area);
    marking.scanEnded("update references");
    area.moveAll();
    space.endSlide(area, limit);
    marking.scanEnded("move");
  }

  private void updateForwardReferencesAndQueue(Threading threading, Slide area) {
    int[] memory = heap.memory();
    int entry = queue.start(marking.liveMetas());
    int to = area.destination;
    for (int scan = area.liveFrom(area.start); scan < area.end; ) {
      int header = threading.unthread(scan, to);
      int size = threading.settle(scan, to, header);
      if (Header.isMeta(header)) {
        memory[entry + ADDRESS] = scan;
        memory[entry + NEW_ADDRESS] = to;
        entry += ENTRY_WORDS;
      } else {
        threading.threadSlots(scan, header);
      }
      to += size;
      scan = area.liveFrom(scan + size);
    }
  }

  private void threadQueue(Threading threading) {
    int[] memory = heap.memory();
    for (int entry = queue.start(marking.liveMetas());
        entry < memory.length;
        entry += ENTRY_WORDS) {
      int meta = memory[entry + ADDRESS];
      threading.threadSlots(meta, threading.unthread(meta, memory[entry + NEW_ADDRESS]));
    }
  }

  private void updateReferences(Threading threading, Slide area) {
    int[] memory = heap.memory();
    int to = area.destination;
    for (int scan = area.liveFrom(area.start); scan < area.end; ) {
      int size = Header.size(memory, scan, threading.unthread(scan, to));
      to += size;
      scan = area.liveFrom(scan + size);
    }
  }

  @Override
  protected List<HeapSpan> spans() {
    return List.of(space.span());
  }
}
