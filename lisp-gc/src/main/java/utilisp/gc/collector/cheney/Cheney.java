package utilisp.gc.collector.cheney;

import java.util.List;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Region;
import utilisp.gc.copy.ToSpace;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.Barriers;
import utilisp.gc.heap.fusuma.FusumaCollector;
import utilisp.gc.space.copying.ObjectCopier;
import utilisp.gc.space.copying.Semispaces;

/** Allocates upward in one half, and when that is full copies what is reachable to the other. */
public final class Cheney extends FusumaCollector {
  private final Semispaces halves = new Semispaces(heap);
  private final ObjectCopier copier = new ObjectCopier(heap, new ToSpace());

  /** The objects lie between this address and the allocation window. */
  private int start = halves.toStart();

  public Cheney(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, Barriers.NONE);
    openWindow(start);
  }

  @Override
  public void trace(Request request) {
    int offset = offsetUnderStress(request);
    halves.flip(copier);
    copier.to.startAt(halves.toStart() + offset);
    copier.copyReachable();
    heap.poison(start, heap.free());
    start = halves.toStart() + offset;
    openWindow(copier.to.free);
  }

  /** The copies creep up their half, or every second flip would make a stale word good again. */
  private int offsetUnderStress(Request request) {
    int offset = heap.free() - halves.toStart();
    boolean fits = (long) offset + usedWords() + request.words() < halves.halfWords() / 2;
    return heap.stress() > 0 && fits ? offset : 0;
  }

  @Override
  public long occupiedWords(Request request) {
    return Semispaces.heapWordsFor((long) usedWords() + request.words());
  }

  @Override
  public List<HeapSpan> spansToKeep() {
    return spans();
  }

  @Override
  public void reclaim(Request request) {
    if (halves.mustFlipToGrow()) {
      trace(request);
    }
    halves.fitHeap();
    openWindow(heap.free());
  }

  private void openWindow(int free) {
    heap.setWindow(free, halves.toEnd() - halves.heldWords());
  }

  @Override
  protected List<HeapSpan> spans() {
    return List.of(new HeapSpan(start, heap.free()));
  }

  @Override
  protected List<Region> regions() {
    return halves.regions(usedWords(), 0);
  }
}
