package utilisp.gc.collector.immix;

import static org.assertj.core.api.Assertions.assertThat;
import static utilisp.gc.CollectorKind.IMMIX;
import static utilisp.gc.TestHeaps.hold;
import static utilisp.gc.TestHeaps.numberOf;
import static utilisp.gc.TestHeaps.numbered;
import static utilisp.gc.Word.NIL;
import static utilisp.gc.Word.address;

import org.junit.jupiter.api.Test;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.TestHeaps;
import utilisp.gc.Word;
import utilisp.gc.verify.HeapVerifier;

/** A heap of this size has lines of 32 words, and blocks of 2,048. */
class ImmixTest {
  private static final int HEAP_WORDS = 1 << 18;
  private static final int LINE_WORDS = 32;
  private static final int BLOCK_WORDS = 2048;

  private final Heap heap = TestHeaps.fixed(IMMIX, HEAP_WORDS * Word.BYTES);

  /** A list whose conses lie so many dead ones apart. */
  private Root scattered(int length, int deadBetween) {
    Root list = hold(heap, NIL);
    for (int i = 0; i < length; i++) {
      list.set(heap.cons(Word.fixnum(i), list.get()));
      TestHeaps.churn(heap, deadBetween);
    }
    return list;
  }

  @Test
  void smallObjectsFillTheFreeLinesBetweenLiveOnes() {
    Root list = scattered(10, 40);
    heap.collect();
    int first = address(numbered(heap, 0));
    assertThat(first % LINE_WORDS).isZero();
    assertThat(first).isLessThan(address(list.get()));
    assertThat(address(numbered(heap, 1))).isEqualTo(first + 3);
  }

  @Test
  void aMediumObjectOverflowsAndLeavesTheHoleToSmallOnes() {
    scattered(10, 40);
    heap.collect();
    int small = address(numbered(heap, 0));
    assertThat(address(heap.newVector(200)) % BLOCK_WORDS).isZero();
    assertThat(address(numbered(heap, 1))).isEqualTo(small + 3);
  }

  @Test
  void aLargeObjectLiesAtTheTopAndNeverMoves() {
    Root large = hold(heap, heap.newVector(5000));
    int before = large.get();
    assertThat(address(before)).isGreaterThan(HEAP_WORDS - 5000 - 2 * LINE_WORDS);
    heap.setStress(1);
    Root small = hold(heap, numbered(heap, 1));
    int smallBefore = small.get();
    numbered(heap, 2);
    assertThat(large.get()).isEqualTo(before);
    assertThat(small.get()).isNotEqualTo(smallBefore);
  }

  @Test
  void onlyFragmentedBlocksAreEvacuated() {
    Root dense = scattered(3000, 0);
    Root denseMiddle = hold(heap, dense.get());
    for (int i = 0; i < 1500; i++) {
      denseMiddle.set(heap.cdr(denseMiddle.get()));
    }
    Root sparse = scattered(500, 20);
    heap.collect();
    int denseBefore = denseMiddle.get();
    int sparseBefore = sparse.get();
    heap.collect();
    assertThat(denseMiddle.get()).isEqualTo(denseBefore);
    assertThat(sparse.get()).isNotEqualTo(sparseBefore);
    assertThat(address(heap.cdr(sparse.get()))).isEqualTo(address(sparse.get()) + 3);
  }

  @Test
  void aFixedHeapWithOneConsInEveryLineIsNotFull() {
    Root list = scattered(HEAP_WORDS / 6, 9);
    HeapVerifier.verify(heap);
    assertThat(numberOf(heap, list.get())).isEqualTo(HEAP_WORDS / 6 - 1);
  }
}
