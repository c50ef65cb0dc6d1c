package utilisp.gc.space.sliding;

import utilisp.gc.Word;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.heap.fusuma.FusumaHeap;

/**
 * A space that fills upward from the bottom of the heap, through the allocation window, and is
 * compacted by sliding, which keeps objects in the order of their making.
 */
public final class SlidingSpace {
  private final FusumaHeap heap;

  /** The objects lie between this address and the window. */
  private int start = Word.FIXED_WORDS;

  private Placement placement = Placement.HOME;

  /** An empty space, which may fill up to the limit. */
  public SlidingSpace(FusumaHeap heap, int limit) {
    this.heap = heap;
    heap.setWindow(start, limit);
  }

  public HeapSpan span() {
    return new HeapSpan(start, heap.free());
  }

  /** Chooses where the marked objects go, so that they end below the ceiling if they can. */
  public Slide beginSlide(int liveWords, int ceiling) {
    placement = placement.next(heap, Word.FIXED_WORDS, heap.free(), liveWords, ceiling);
    return new Slide(heap, span(), placement.upward(Word.FIXED_WORDS, heap.free()), liveWords);
  }

  /** Where the latest slide put the objects. */
  public Placement placement() {
    return placement;
  }

  /** Ends a slide whose objects have all been moved. The space may then fill up to the limit. */
  public void endSlide(Slide slide, int limit) {
    slide.finish();
    start = slide.destination;
    heap.setWindow(start + slide.liveWords, limit);
  }
}
