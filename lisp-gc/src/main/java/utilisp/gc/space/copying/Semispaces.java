package utilisp.gc.space.copying;

import java.util.List;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.heap.fusuma.FusumaHeap;

/** Two equal halves of the heap that take turns as to-space. */
public final class Semispaces {
  private static final int LOWER_HALF = Word.FIXED_WORDS;

  private final FusumaHeap heap;
  private int halfWords;
  private int toStart = LOWER_HALF;

  public Semispaces(FusumaHeap heap) {
    this.heap = heap;
    halfWords = halfOfHeap();
  }

  /** The smallest heap whose halves hold so many words. */
  public static long heapWordsFor(long words) {
    return Word.FIXED_WORDS + 2 * words;
  }

  public int halfWords() {
    return halfWords;
  }

  public int toStart() {
    return toStart;
  }

  public int toEnd() {
    return toStart + halfWords;
  }

  /** The words of to-space that are kept from allocation. */
  public int heldWords() {
    return heap.driver.heldWords(halfWords);
  }

  /** Exchanges the halves, and readies the copier to empty the old to-space into the new. */
  public void flip(ObjectCopier copier) {
    copier.setFromSpace(toStart, toEnd());
    toStart = toStart == LOWER_HALF ? LOWER_HALF + halfWords : LOWER_HALF;
    copier.to.startAt(toStart);
  }

  /** Only the lower half starts at the same address in a larger heap, so the data must go there. */
  public boolean mustFlipToGrow() {
    return halfWords != halfOfHeap() && toStart != LOWER_HALF;
  }

  /** Makes the halves as large as the heap now allows. */
  public void fitHeap() {
    halfWords = halfOfHeap();
  }

  private int halfOfHeap() {
    return (heap.size() - Word.FIXED_WORDS) / 2;
  }

  public List<Region> regions(int toSpaceWords, int fromSpaceWords) {
    int middle = LOWER_HALF + halfWords;
    return toStart == LOWER_HALF
        ? List.of(
            new Region("to-space", LOWER_HALF, middle, toSpaceWords),
            new Region("from-space", middle, heap.size(), fromSpaceWords))
        : List.of(
            new Region("from-space", LOWER_HALF, middle, fromSpaceWords),
            new Region("to-space", middle, heap.size(), toSpaceWords));
  }
}
