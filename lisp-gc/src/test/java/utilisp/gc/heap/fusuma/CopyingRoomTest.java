package utilisp.gc.heap.fusuma;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static utilisp.gc.TestHeaps.hold;
import static utilisp.gc.Word.NIL;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.PauseKind;
import utilisp.gc.Pauses;
import utilisp.gc.Root;
import utilisp.gc.TestHeaps;
import utilisp.gc.Word;
import utilisp.gc.verify.HeapVerifier;

/** How the three copying collectors grow, run out and behave under stress. */
class CopyingRoomTest {
  static List<CollectorKind> copiers() {
    return List.of(CollectorKind.CHENEY, CollectorKind.BAKER, CollectorKind.GENERATIONAL);
  }

  private static long capacity(CollectorKind kind, long bytes) {
    return kind == CollectorKind.GENERATIONAL ? bytes : bytes / 2;
  }

  /** Lengthens a list, and drops three conses for each that it keeps, until the heap is full. */
  private static void fill(Heap heap, Root list) {
    assertThrows(
        OutOfSpaceException.class,
        () -> {
          while (true) {
            TestHeaps.churn(heap, 3);
            list.set(heap.cons(NIL, list.get()));
          }
        });
  }

  @ParameterizedTest
  @MethodSource("copiers")
  void fullHeapFailsSoonLeavesRoomAndRecovers(CollectorKind kind) {
    for (int bytes : new int[] {4 << 10, 512 << 10}) {
      Heap heap = TestHeaps.fixed(kind, bytes);
      Root list = hold(heap, NIL);
      for (int round = 0; round < 5; round++) {
        Pauses pauses = Pauses.of(heap);
        fill(heap, list);
        assertThat(pauses.count(PauseKind.FULL)).isLessThan(20);
        assertThat(pauses.totalWork()).isLessThan(40L * bytes / Word.BYTES);
        assertThat(heap.usedBytes()).isGreaterThan(capacity(kind, bytes) * 9 / 10);
        TestHeaps.churn(heap, 2000);
        TestHeaps.countdown(heap, bytes / 2048);
        HeapVerifier.verify(heap);
        list.set(NIL);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("copiers")
  void growsOnRequestForOneObjectAndUpToTheLimit(CollectorKind kind) {
    int limit = 1_000_004;
    Heap heap = kind.newHeap(HeapOptions.DEFAULT.withSizes(4 << 10, limit));
    Root list = hold(heap, TestHeaps.numbered(heap, 1));
    assertThat(heap.growTo(5000)).isTrue();
    assertThat(heap.growTo(5000)).isFalse();
    assertThat(heap.vectorLength(heap.newVector(5000))).isEqualTo(5000);
    assertThat(TestHeaps.numberOf(heap, list.get())).isEqualTo(1);
    assertThrows(OutOfSpaceException.class, () -> heap.newVector(limit / Word.BYTES - 100));

    fill(heap, list);
    assertThat(heap.sizeBytes()).isEqualTo(limit);
    assertThat(heap.usedBytes()).isGreaterThan(capacity(kind, limit) * 9 / 10);
    HeapVerifier.verify(heap);
  }

  @ParameterizedTest
  @MethodSource("copiers")
  void deepStackCostsLinearWork(CollectorKind kind) {
    int depth = 2_000_000;
    Heap heap = kind.newHeap(HeapOptions.DEFAULT.withSizes(64 << 10, HeapOptions.MAX_HEAP_BYTES));
    Pauses pauses = Pauses.of(heap);
    for (int i = 0; i < depth; i++) {
      heap.push(NIL);
      TestHeaps.churn(heap, 1);
    }
    assertThat(pauses.totalWork()).isLessThan(20L * depth);
  }

  @ParameterizedTest
  @MethodSource("copiers")
  void stressMovesOldObjectsTooAndPoisonsOnlyWhatWasUsed(CollectorKind kind) {
    Heap heap = TestHeaps.verified(kind, 1 << 20);
    heap.setStress(1);
    Root object = hold(heap, TestHeaps.numbered(heap, 7));
    heap.collect();
    for (int move = 0; move < 3; move++) {
      int stale = object.get();
      for (int i = 0; i < 100 && object.get() == stale; i++) {
        TestHeaps.churn(heap, 1);
      }
      assertThat(heap.memory()[Word.address(stale) + 1]).isEqualTo(Word.POISON);
      assertThat(TestHeaps.numberOf(heap, object.get())).isEqualTo(7);
    }
    assertThat(heap.memory()[heap.memory().length / 3]).isZero();
  }
}
