package utilisp.gc.collector.yuasa;

import static org.assertj.core.api.Assertions.assertThat;
import static utilisp.gc.CollectorKind.YUASA;
import static utilisp.gc.TestHeaps.hold;
import static utilisp.gc.TestHeaps.numberOf;
import static utilisp.gc.Word.NIL;

import org.junit.jupiter.api.Test;
import utilisp.gc.Heap;
import utilisp.gc.PauseKind;
import utilisp.gc.Pauses;
import utilisp.gc.Root;
import utilisp.gc.TestHeaps;
import utilisp.gc.Word;

class YuasaTest {
  private static final int CONS_BYTES = 3 * Word.BYTES;

  private static void finishCycle(Heap heap) {
    while (heap.isMidCycle()) {
      heap.step();
    }
  }

  @Test
  void aCycleKeepsItsSnapshotAndWhatIsBornInIt() {
    Heap heap = TestHeaps.verified(YUASA, 1 << 20);
    TestHeaps.churn(heap, 500);
    Root list = hold(heap, TestHeaps.countdown(heap, 1000));
    heap.step();
    Root tail = hold(heap, heap.cdr(list.get()));
    heap.setCdr(list.get(), NIL);
    list.set(NIL);
    TestHeaps.churn(heap, 10);
    finishCycle(heap);
    assertThat(numberOf(heap, heap.cdr(tail.get()))).isEqualTo(997);
    assertThat(heap.usedBytes()).isEqualTo(1010 * CONS_BYTES);

    heap.step();
    finishCycle(heap);
    assertThat(heap.usedBytes()).isEqualTo(999 * CONS_BYTES);
  }

  @Test
  void noPauseGrowsWithTheLiveData() {
    int words = 1 << 20;
    Heap heap = TestHeaps.fixed(YUASA, words * Word.BYTES);
    Pauses pauses = Pauses.of(heap);
    hold(heap, TestHeaps.countdown(heap, words / 6));
    hold(heap, heap.newVector(words / 5));
    TestHeaps.churn(heap, words);
    assertThat(heap.moveEpoch()).as("cycles").isGreaterThan(3);
    assertThat(pauses.count(PauseKind.FULL)).isZero();
    assertThat(pauses.mostWork()).isLessThan(5000);
  }

  @Test
  void aSweepInStepsLeavesTheFreeSpaceInOnePiece() {
    Heap heap = TestHeaps.verified(YUASA, 1 << 20);
    Pauses pauses = Pauses.of(heap);
    TestHeaps.churn(heap, 50_000);
    heap.step();
    finishCycle(heap);
    heap.newVector(180_000);
    assertThat(pauses.count(PauseKind.FULL)).isZero();
  }
}
