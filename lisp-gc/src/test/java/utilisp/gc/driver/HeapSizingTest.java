package utilisp.gc.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.Cause;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.Root;
import utilisp.gc.TestHeaps;
import utilisp.gc.Word;
import utilisp.gc.verify.HeapVerifier;

class HeapSizingTest {
  private static final int MIB = (1 << 20) / Word.BYTES;

  private final HeapSizing sizing = new HeapSizing(HeapOptions.DEFAULT);

  @Test
  void liveDataMayTakeALargerShareOfALargerHeap() {
    assertThat(sizing.wordsFor(MIB, MIB / 10)).isEqualTo(MIB);
    assertThat(sizing.wordsFor(MIB, MIB)).isEqualTo(8 * MIB);
    assertThat(sizing.wordsFor(MIB, 16 * MIB)).isEqualTo(64 * MIB);
    assertThat(sizing.wordsFor(MIB, 40 * MIB)).isEqualTo(140 * MIB);
    assertThat(sizing.wordsFor(140 * MIB, 50 * MIB)).isEqualTo(140 * MIB);
    assertThat(sizing.wordsFor(140 * MIB, 200 * MIB)).isEqualTo(400 * MIB);
    assertThat(sizing.wordsFor(MIB, 900 * MIB)).isEqualTo(Word.MAX_HEAP_WORDS);
  }

  @Test
  void aLowerGrowthPercentMakesItGrowSooner() {
    sizing.setGrowthPercent(5);
    assertThat(sizing.wordsFor(MIB, MIB / 12)).isEqualTo(2 * MIB);
  }

  @Test
  void aNeedBeyondTheLimitDoesNotGrowTheHeap() {
    Heap heap = CollectorKind.FUSUMA.newHeap(HeapOptions.DEFAULT.withSizes(1 << 16, 1 << 20));
    heap.push(heap.newVector(10_000));
    long before = heap.sizeBytes();
    assertThatThrownBy(() -> heap.newVector(MIB - 5000)).isInstanceOf(OutOfSpaceException.class);
    assertThat(heap.sizeBytes()).isEqualTo(before);
  }

  @ParameterizedTest
  @EnumSource
  void aHeapThatMayGrowIsNeverFull(CollectorKind kind) {
    Heap heap = kind.newHeap(HeapOptions.DEFAULT.withSizes(1 << 14, 1 << 24));
    heap.setGrowthPercent(100);
    assertThat(TestHeaps.numberOf(heap, TestHeaps.countdown(heap, 50_000))).isEqualTo(49_999);
  }

  @ParameterizedTest
  @EnumSource(names = {"MORRIS", "CHENEY"})
  void aLargeHeapKeepsItsDataWhileItLetsItsArrayGo(CollectorKind kind) {
    Heap heap = kind.newHeap(HeapOptions.DEFAULT.withSizes(16 << 20, 32 << 20));
    Root vector = TestHeaps.hold(heap, heap.newVector(1000));
    int list = TestHeaps.countdown(heap, 1000);
    heap.setElement(vector.get(), 999, list);
    heap.setPlist(Word.T, heap.reference(vector.get(), 999));
    assertThat(heap.growTo(17 << 20)).isTrue();
    HeapVerifier.verify(heap);
    assertThat(TestHeaps.numberOf(heap, heap.deref(heap.plist(Word.T)))).isEqualTo(999);
  }

  @Test
  void garbageAloneGrowsASmallHeapOnlyWhenItFills() {
    assertThat(sizeAfter(Cause.STRESS, 1000)).isEqualTo(MIB);
    assertThat(sizeAfter(Cause.REQUEST, 1000)).isEqualTo(MIB);
    assertThat(sizeAfter(Cause.ALLOCATION, 5)).isEqualTo(MIB);
    assertThat(sizeAfter(Cause.ALLOCATION, 1000)).isEqualTo(16 * MIB);
  }

  private int sizeAfter(Cause cause, int collections) {
    int words = MIB;
    for (int i = 0; i < collections; i++) {
      sizing.collecting(cause, words);
      words = sizing.wordsFor(words, 100);
    }
    return words;
  }
}
