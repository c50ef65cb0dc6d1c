package utilisp.gc.collector.immix;

import java.util.List;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.Barriers;
import utilisp.gc.heap.fusuma.FusumaCollector;
import utilisp.gc.space.line.LineSpace;

/**
 * Mark-region collection. The trace marks objects and the lines that they lie in; no dead object is
 * ever visited, and allocation bumps a pointer through the lines that are left free. The same trace
 * moves the objects out of the most fragmented blocks, as far as there is room.
 */
public final class Immix extends FusumaCollector {
  /** The most traces that one pause makes to gather room in a heap that would else be full. */
  private static final int MAX_TRACES = 8;

  private final LineSpace space;
  private final EvacuatingMarker marker;

  public Immix(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, Barriers.NONE);
    space = new LineSpace(heap, Math.max(heap.size(), options.maxWords()));
    marker = new EvacuatingMarker(heap, space);
  }

  @Override
  public int take(Kind kind, int words) {
    return space.take(words);
  }

  /** Only a trace shows which blocks are fragmented, so it may take another to evacuate them. */
  @Override
  public void trace(Request request) {
    int traces = 0;
    do {
      heap.passEnded("choose blocks to evacuate", space.beginTrace(), "blocks");
      marker.run();
      heap.scanEnded("sweep lines", space.sweepLines(), "free lines");
    } while (request.words() > 0
        && ++traces < MAX_TRACES
        && space.needsDefragmenting(request.words()));
  }

  @Override
  public long occupiedWords(Request request) {
    return space.occupiedWords(request.words());
  }

  @Override
  public void prepareToGrow(int heapWords) {
    space.prepareToGrow(heapWords);
  }

  @Override
  public void reclaim(Request request) {
    space.fitHeap();
  }

  @Override
  protected long tenuredEpoch() {
    return marker.evacuated();
  }

  @Override
  protected int usedWords() {
    return space.usedWords();
  }

  @Override
  protected List<HeapSpan> spans() {
    return space.spans();
  }
}
