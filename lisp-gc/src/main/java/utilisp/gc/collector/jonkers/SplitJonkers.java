package utilisp.gc.collector.jonkers;

import java.util.List;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.Barriers;
import utilisp.gc.heap.fusuma.FusumaCollector;
import utilisp.gc.heap.fusuma.mark.Marking;
import utilisp.gc.space.sliding.ObjectCategory;
import utilisp.gc.space.sliding.Placement;
import utilisp.gc.space.sliding.Slide;
import utilisp.gc.space.sliding.SlidingSpace;
import utilisp.gc.space.sliding.Threading;

/**
 * Jonkers's compaction with the meta-objects in an area of their own, which each pass takes last.
 * That needs no further scan, but the boundary is fixed: when either area is full, so is the heap.
 */
public final class SplitJonkers extends FusumaCollector {
  /** The top one of this many parts of the heap is the meta-objects'. */
  private static final int PARTS = 8;

  private final SlidingSpace ordinary = new SlidingSpace(heap, ordinaryLimit());
  private final Marking marking;

  /** The meta-objects are {@code [metaStart, metaFree)}. */
  private int metaStart = boundary();

  private int metaFree = metaStart;
  private Placement metaPlacement = Placement.HOME;

  public SplitJonkers(HeapOptions options, GcMonitor monitor) {
    super(options, monitor, Barriers.NONE);
    marking = new Marking(heap, options.marker());
  }

  @Override
  public int take(Kind kind, int words) {
    if (!kind.isMeta()) {
      return heap.takeFromWindow(words);
    }
    if (words > metaLimit() - metaFree) {
      return NO_ROOM;
    }
    metaFree += words;
    return metaFree - words;
  }

  @Override
  public void trace(Request request) {
    marking.run();
  }

  /** The size at which the fuller area would just do. */
  @Override
  public long occupiedWords(Request request) {
    long below =
        (long) Word.FIXED_WORDS
            + marking.liveOrdinaryWords()
            + request.words()
            - metaWords(request);
    long above = (long) marking.liveMetaWords() + metaWords(request);
    return Math.max(below * PARTS / (PARTS - 1), above * PARTS) + PARTS;
  }

  @Override
  public void reclaim(Request request) {
    // After growth the meta-objects still lie below the boundary.
    int ceiling = Math.min(metaStart, ordinaryLimit() - request.words() + metaWords(request));
    Slide area = ordinary.beginSlide(marking.liveOrdinaryWords(), ceiling);
    Slide metas = beginMetaSlide(metaLimit() - metaWords(request));
    Threading threading = Threading.ofRoots(heap);
    threading.updateForwardReferences(area, ObjectCategory.ORDINARY);
    threading.updateForwardReferences(metas, ObjectCategory.META);
    marking.scanEnded("update forward references");
    threading.updateBackwardReferences(area);
    threading.updateBackwardReferences(metas);
    metas.finish();
    ordinary.endSlide(area, ordinaryLimit());
    marking.scanEnded("update backward references and move");
    metaStart = metas.destination;
    metaFree = metaStart + metas.liveWords;
  }

  private Slide beginMetaSlide(int ceiling) {
    int liveWords = marking.liveMetaWords();
    metaPlacement = metaPlacement.next(heap, boundary(), metaFree, liveWords, ceiling);
    return new Slide(heap, metaSpan(), metaPlacement.upward(boundary(), metaFree), liveWords);
  }

  private static int metaWords(Request request) {
    return request.kind().isMeta() ? request.words() : 0;
  }

  private int boundary() {
    return heap.size() - heap.size() / PARTS;
  }

  // The headroom is held back from the two areas in proportion to their sizes.

  private int ordinaryLimit() {
    return boundary() - (heap.heldWords() - heap.heldWords() / PARTS);
  }

  private int metaLimit() {
    return heap.size() - heap.heldWords() / PARTS;
  }

  private HeapSpan metaSpan() {
    return new HeapSpan(metaStart, metaFree);
  }

  @Override
  protected List<HeapSpan> spans() {
    return List.of(ordinary.span(), metaSpan());
  }

  @Override
  protected List<Region> regions() {
    return List.of(
        new Region("ordinary", Word.FIXED_WORDS, boundary(), ordinary.span().words()),
        new Region("meta", boundary(), heap.size(), metaSpan().words()));
  }
}
