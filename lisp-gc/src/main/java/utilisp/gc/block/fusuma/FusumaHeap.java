package utilisp.gc.block.fusuma;

import java.util.List;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.block.Header;
import utilisp.gc.block.Span;
import utilisp.gc.block.sliding.Placement;
import utilisp.gc.block.sliding.Slide;
import utilisp.gc.block.sliding.SlidingHeap;
import utilisp.gc.block.sliding.Sort;
import utilisp.gc.block.sliding.Threading;

/**
 * Fusuma. Ordinary objects fill the block from the bottom and meta-objects from the top, and each
 * sort slides toward its own end, like a pair of sliding doors.
 *
 * <p>Threading a layout's slots makes it unreadable. Each of Jonkers's two passes therefore takes
 * the ordinary objects first and the meta-objects after them: by the time that any layout is
 * threaded, no object needs it.
 */
final class FusumaHeap extends SlidingHeap {
  private MetaArea metas;

  FusumaHeap(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
    metas = new MetaArea(memory, top(memory));
    setLimit(newLimit());
  }

  @Override
  protected void compact(Slide ordinary, Placement placement) {
    int metaDestination = placement.downward(top(ordinary.target), metas.start);
    Threading threading = threadRoots();

    threading.updateForwardReferences(ordinary, Sort.ORDINARY);
    updateForwardReferencesToMetas(threading, metaDestination);
    scanEnded("update forward references");

    threading.updateBackwardReferences(ordinary);
    MetaArea moved = updateBackwardReferencesToMetas(threading, ordinary.target, metaDestination);
    scanEnded("update backward references and move");

    poisonLeft(metas.start, metas.end, moved.start, moved.span().words() + MetaArea.SENTINEL_WORDS);
    metas = moved;
  }

  /**
   * Pass 1, downward. The header is kept at hand for its boundary tag: an object that points to
   * itself has a link in its place again as soon as its slots are threaded.
   */
  private void updateForwardReferencesToMetas(Threading threading, int destination) {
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

  /** Pass 2, downward. The objects get the boundary tags of their new neighbours as they arrive. */
  private MetaArea updateBackwardReferencesToMetas(
      Threading threading, int[] target, int destination) {
    int header = memory[metas.end];
    MetaArea moved = new MetaArea(target, destination);
    for (int scan = metas.end; scan > metas.start; ) {
      int size = metas.sizeBelow(scan, header);
      scan -= size;
      header = memory[scan];
      if (Threading.isLive(header)) {
        int to = moved.add(size);
        header = threading.unthread(scan, to);
        System.arraycopy(memory, scan, target, to, size);
        target[to] = Header.withNote(header & ~Header.MARK, 0);
      }
    }
    return moved;
  }

  private static int top(int[] block) {
    return block.length - MetaArea.SENTINEL_WORDS;
  }

  @Override
  protected int take(Kind kind, int words) {
    if (!kind.isMeta() || words > limit() - free) {
      return super.take(kind, words);
    }
    setLimit(limit() - words);
    return metas.add(words);
  }

  @Override
  protected int lowerLiveWords() {
    return marking.liveWords() - marking.liveMetaWords();
  }

  @Override
  protected int newLimit() {
    return metas.start - heldWords();
  }

  @Override
  protected long leastHeapWords(Kind kind, int wantedWords) {
    return super.leastHeapWords(kind, wantedWords) + MetaArea.SENTINEL_WORDS;
  }

  @Override
  public List<Span> spans() {
    return List.of(lowerSpan(), metas.span());
  }

  @Override
  public List<Region> regions() {
    return List.of(
        new Region("ordinary", Word.FIXED_WORDS, metas.start, lowerSpan().words()),
        new Region("meta", metas.start, memory.length, metas.span().words()));
  }

  @Override
  public void checkStructure(Faults faults) {
    super.checkStructure(faults);
    metas.checkBoundaryTags(faults);
  }
}
