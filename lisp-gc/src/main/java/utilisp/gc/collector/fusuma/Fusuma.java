package utilisp.gc.collector.fusuma;

import java.util.List;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.HeapView;
import utilisp.gc.Kind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.Barriers;
import utilisp.gc.heap.fusuma.FusumaCollector;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.mark.Marking;
import utilisp.gc.space.sliding.ObjectCategory;
import utilisp.gc.space.sliding.Slide;
import utilisp.gc.space.sliding.SlidingSpace;
import utilisp.gc.space.sliding.Threading;

/**
 * Fusuma. Ordinary objects fill the heap from the bottom and meta-objects from the top, and each
 * category slides toward its own end, like a pair of sliding doors.
 *
 * <p>Threading a layout's slots makes it unreadable. Each of Jonkers's two passes therefore takes
 * the ordinary objects first and the meta-objects after them: by the time that any layout is
 * threaded, no object needs it. The two halves of a pass are one scan of the heap.
 */
public final class Fusuma extends FusumaCollector {
  private final Marking marking;
  private MetaArea metas = new MetaArea(heap, top());
  private final SlidingSpace ordinary = new SlidingSpace(heap, limit());

  public Fusuma(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, Barriers.NONE);
    marking = new Marking(heap, options.marker());
  }

  @Override
  public int take(Kind kind, int words) {
    if (!kind.isMeta() || words > heap.windowWords()) {
      return heap.takeFromWindow(words);
    }
    heap.setWindow(heap.free(), heap.limit() - words);
    return metas.add(words);
  }

  @Override
  public void trace(Request request) {
    marking.run();
  }

  @Override
  public long occupiedWords(Request request) {
    return marking.occupiedWords(request) + MetaArea.SENTINEL_WORDS;
  }

  @Override
  public void reclaim(Request request) {
    int ceiling = limit() - marking.liveMetaWords() - request.words();
    Slide area = ordinary.beginSlide(marking.liveOrdinaryWords(), ceiling);
    int metaEnd = ordinary.placement().downward(top(), metas.start);
    int objects = marking.liveObjects() - marking.liveMetas();
    Threading threading = Threading.ofRoots(heap);

    threading.updateForwardReferences(area, ObjectCategory.ORDINARY);
    heap.scanEnded("update forward references of ordinary objects", objects, "objects");
    updateForwardReferencesToMetas(threading, metaEnd);
    heap.passEnded(
        "update forward references of meta-objects", marking.liveMetas(), "meta-objects");

    threading.updateBackwardReferences(area);
    heap.scanEnded("update backward references and move ordinary objects", objects, "objects");
    MetaArea old = metas;
    metas = updateBackwardReferencesToMetas(threading, metaEnd);
    heap.poisonVacated(old.span(), metas.start, metas.end + MetaArea.SENTINEL_WORDS);
    ordinary.endSlide(area, limit());
    heap.passEnded(
        "update backward references and move meta-objects", marking.liveMetas(), "meta-objects");
  }

  /**
   * Pass 1, downward. The header is kept at hand for its boundary tag: an object that points to
   * itself has a link in its place again as soon as its slots are threaded.
   */
  private void updateForwardReferencesToMetas(Threading threading, int destination) {
    int[] memory = heap.memory();
    int to = destination;
    int header = memory[metas.end];
    for (int scan = metas.end; scan > metas.start; ) {
      int size = metas.sizeBelow(scan, header);
      scan -= size;
      header = memory[scan];
      if (Threading.isLive(header)) {
        to -= size;
        header = threading.unthread(scan, to);
        threading.threadSlots(scan, header);
      }
    }
  }

  /**
   * Pass 2, downward. The objects get the boundary tags of their new neighbours as they arrive.
   * They can only slide up, so a destination among them is reached by shifting them all afterwards.
   */
  private MetaArea updateBackwardReferencesToMetas(Threading threading, int destination) {
    int[] memory = heap.memory();
    int header = memory[metas.end];
    int drop = destination >= metas.start && destination < metas.end ? metas.end - destination : 0;
    MetaArea moved = new MetaArea(heap, destination + drop);
    for (int scan = metas.end; scan > metas.start; ) {
      int size = metas.sizeBelow(scan, header);
      scan -= size;
      header = memory[scan];
      if (Threading.isLive(header)) {
        int to = moved.add(size);
        header = threading.unthread(scan, to - drop);
        System.arraycopy(memory, scan, memory, to, size);
        memory[to] = Header.withNote(header & ~Header.MARK, 0);
      }
    }
    moved.shiftDown(drop);
    return moved;
  }

  private int top() {
    return heap.size() - MetaArea.SENTINEL_WORDS;
  }

  private int limit() {
    return metas.start - heap.heldWords();
  }

  @Override
  protected List<HeapSpan> spans() {
    return List.of(ordinary.span(), metas.span());
  }

  @Override
  protected List<Region> regions() {
    return List.of(
        new Region("ordinary", Word.FIXED_WORDS, metas.start, ordinary.span().words()),
        new Region("meta", metas.start, heap.size(), metas.span().words()));
  }

  @Override
  protected void checkStructure(HeapView.Faults faults) {
    metas.checkBoundaryTags(faults);
  }
}
