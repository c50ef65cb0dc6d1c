package utilisp.gc.collector.marksweep;

import java.util.List;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.HeapView;
import utilisp.gc.Kind;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.Barriers;
import utilisp.gc.heap.fusuma.FusumaCollector;
import utilisp.gc.heap.fusuma.mark.Marking;
import utilisp.gc.space.freelist.FreeListSpace;

/** McCarthy's mark and sweep, for objects of any size. */
public final class MarkSweep extends FusumaCollector {
  private final FreeListSpace space = new FreeListSpace(heap);
  private final Marking marking;

  public MarkSweep(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, Barriers.NONE);
    marking = new Marking(heap, options.marker());
  }

  @Override
  public int take(Kind kind, int words) {
    return space.take(words);
  }

  @Override
  public void trace(Request request) {
    marking.run();
    space.sweepAll();
    heap.scanEnded("sweep", marking.liveObjects(), "live objects");
  }

  @Override
  public long occupiedWords(Request request) {
    return marking.occupiedWords(request);
  }

  @Override
  public void reclaim(Request request) {
    space.fitHeap();
  }

  /** An address is reused, but never changes. */
  @Override
  protected long tenuredEpoch() {
    return 0;
  }

  @Override
  protected int usedWords() {
    return space.usedWords();
  }

  @Override
  protected List<HeapSpan> spans() {
    return space.spans();
  }

  @Override
  protected void checkStructure(HeapView.Faults faults) {
    space.check(faults);
  }
}
