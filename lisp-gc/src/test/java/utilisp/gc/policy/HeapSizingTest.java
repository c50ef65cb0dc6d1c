package utilisp.gc.policy;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import utilisp.gc.Cause;
import utilisp.gc.HeapOptions;
import utilisp.gc.Word;

class HeapSizingTest {
  private static final int MIB = (1 << 20) / Word.BYTES;

  private final HeapSizing sizing = new HeapSizing(HeapOptions.DEFAULT);

  @Test
  void liveDataMayTakeALargerShareOfALargerHeap() {
    assertThat(sizing.wordsFor(MIB, MIB / 10)).isEqualTo(MIB);
    assertThat(sizing.wordsFor(MIB, MIB)).isEqualTo(8 * MIB);
    assertThat(sizing.wordsFor(MIB, 16 * MIB)).isEqualTo(64 * MIB);
    assertThat(sizing.wordsFor(MIB, 128 * MIB)).isEqualTo(256 * MIB);
    assertThat(sizing.wordsFor(MIB, 900 * MIB)).isEqualTo(Word.MAX_HEAP_WORDS);
  }

  @Test
  void aLowerGrowthPercentMakesItGrowSooner() {
    sizing.setGrowthPercent(5);
    assertThat(sizing.wordsFor(MIB, MIB / 12)).isEqualTo(2 * MIB);
  }

  @Test
  void aNeedBeyondTheLimitDoesNotGrowTheHeap() {
    assertThat(sizing.grow(MIB, Word.MAX_HEAP_WORDS + 1L)).isNull();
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
