package utilisp.gc.block.jonkers.split;

import java.util.List;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.block.Span;
import utilisp.gc.block.sliding.Placement;
import utilisp.gc.block.sliding.Slide;
import utilisp.gc.block.sliding.SlidingHeap;
import utilisp.gc.block.sliding.Sort;
import utilisp.gc.block.sliding.Threading;

/**
 * Jonkers's compaction with the meta-objects in an area of their own, which each pass takes last.
 * That needs no further scan, but the boundary is fixed: when either area is full, so is the heap.
 */
final class SplitJonkersHeap extends SlidingHeap {
  /** The top one of this many parts of the block is the meta-objects'. */
  private static final int PARTS = 8;

  /** The meta-objects are {@code [metaStart, metaFree)}. */
  private int metaStart;

  private int metaFree;

  SplitJonkersHeap(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
    metaStart = boundary(memory.length);
    metaFree = metaStart;
    setLimit(newLimit());
  }

  @Override
  protected void compact(Slide ordinary, Placement placement) {
    int destination = placement.upward(boundary(ordinary.target.length), metaFree);
    Slide metas = new Slide(this, ordinary.target, metaStart, metaFree, destination);
    Threading threading = threadRoots();

    threading.updateForwardReferences(ordinary, Sort.ORDINARY);
    threading.updateForwardReferences(metas, Sort.META);
    scanEnded("update forward references");

    threading.updateBackwardReferences(ordinary);
    threading.updateBackwardReferences(metas);
    scanEnded("update backward references and move");

    poisonLeft(metaStart, metaFree, destination, marking.liveMetaWords());
    metaStart = destination;
    metaFree = destination + marking.liveMetaWords();
  }

  private static int boundary(int heapWords) {
    return heapWords - heapWords / PARTS;
  }

  private int metaRoom() {
    return memory.length - heldWords() / PARTS - metaFree;
  }

  @Override
  protected int take(Kind kind, int words) {
    if (!kind.isMeta()) {
      return super.take(kind, words);
    }
    if (words > metaRoom()) {
      return NO_ROOM;
    }
    metaFree += words;
    return metaFree - words;
  }

  @Override
  protected int lowerLiveWords() {
    return marking.liveWords() - marking.liveMetaWords();
  }

  @Override
  protected int newLimit() {
    return boundary(memory.length) - boundary(heldWords());
  }

  @Override
  protected boolean hasRoomBeyond(long extraWords) {
    return super.hasRoomBeyond(extraWords) && metaRoom() >= marking.liveMetaWords() + extraWords;
  }

  /** The size at which the fuller area would just do. */
  @Override
  protected long leastHeapWords(Kind kind, int wantedWords) {
    long ordinary = (long) Word.FIXED_WORDS + lowerLiveWords() + (kind.isMeta() ? 0 : wantedWords);
    long meta = (long) marking.liveMetaWords() + (kind.isMeta() ? wantedWords : 0);
    return Math.max(ordinary * PARTS / (PARTS - 1), meta * PARTS) + PARTS;
  }

  @Override
  public List<Span> spans() {
    return List.of(lowerSpan(), new Span(metaStart, metaFree));
  }

  @Override
  public List<Region> regions() {
    int boundary = boundary(memory.length);
    return List.of(
        new Region("ordinary", Word.FIXED_WORDS, boundary, lowerSpan().words()),
        new Region("meta", boundary, memory.length, metaFree - metaStart));
  }
}
