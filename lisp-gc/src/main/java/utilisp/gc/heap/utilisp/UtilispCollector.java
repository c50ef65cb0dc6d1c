package utilisp.gc.heap.utilisp;

import java.util.List;
import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.driver.Collector;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;

/**
 * A collector of the {@code utilisp} heap, which supplies {@link #packLive}. An address is a type
 * here, so all collectors keep their objects in a {@link RegionSpace}.
 */
public abstract class UtilispCollector implements Collector {
  protected final UtilispHeap heap;
  protected final RegionSpace space;

  /** The heap is cut into so many equal parts, of which one holds the objects. */
  @SuppressWarnings("this-escape") // The heap calls its collector only at an allocation.
  protected UtilispCollector(HeapOptions options, GcMonitor monitor, int parts) {
    heap =
        options.checksWords()
            ? CheckedUtilispHeap.of(options, monitor, this)
            : new UtilispHeap(options, monitor, this);
    space = new RegionSpace(heap, parts);
  }

  /** Packs what is reachable of each region against its fixed end, and says where it now lies. */
  protected abstract Bounds packLive();

  @Override
  public final Heap heap() {
    return heap;
  }

  @Override
  public final int take(Kind kind, int words) {
    return heap.take(kind, words);
  }

  @Override
  public final void trace(Request request) {
    space.beginCollection(request.cause());
    heap.setBounds(packLive());
  }

  @Override
  public final long occupiedWords(Request request) {
    return space.occupiedWords(request.words());
  }

  @Override
  public final void prepareToGrow(int heapWords) {
    heap.vectors.cover(heapWords);
  }

  @Override
  public final List<HeapSpan> spansToKeep() {
    Bounds live = heap.bounds();
    return List.of(
        new HeapSpan(live.symbolsStart(), live.othersEnd()),
        new HeapSpan(live.listsStart(), live.listsEnd()));
  }

  @Override
  public final void reclaim(Request request) {
    space.placeRegions(request);
  }
}
