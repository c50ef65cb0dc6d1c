package utilisp.gc.heap.fusuma;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static utilisp.gc.Word.NIL;
import static utilisp.gc.Word.address;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.Word;

class FusumaStressTest {
  private static final int BYTES = 32 << 10;

  private static Heap stressed(CollectorKind kind, int bytes, int liveBytes) {
    Heap heap = FusumaRows.fixedHeap(kind, bytes);
    heap.push(FusumaRows.newLayout(heap, 3, 0, 0));
    while (heap.usedBytes() < liveBytes) {
      heap.push(heap.cons(heap.newVector(20), heap.newSymbol(NIL)));
    }
    heap.setStress(1);
    return heap;
  }

  private static int[] rootsOf(Heap heap) {
    return Arrays.copyOf(heap.roots.stack, heap.roots.top);
  }

  @ParameterizedTest
  @MethodSource(FusumaRows.SLIDING)
  void oldSpaceIsPoisonedAllTheWayRoundTheHeap(CollectorKind kind) {
    Heap heap = stressed(kind, BYTES, 1000);
    for (int round = 0; round < 100; round++) {
      int[] before = rootsOf(heap);
      heap.cons(NIL, NIL);
      for (int stale : before) {
        assertEquals(Word.POISON, heap.memory()[address(stale)]);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(FusumaRows.SLIDING)
  void everythingMovesInAHeapTooFullForASecondCopy(CollectorKind kind) {
    Heap heap = stressed(kind, BYTES, BYTES * 3 / 4);
    for (int round = 0; round < 10; round++) {
      int[] before = rootsOf(heap);
      heap.cons(NIL, NIL);
      for (int cell = 0; cell < before.length; cell++) {
        assertNotEquals(before[cell], heap.roots.stack[cell]);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(FusumaRows.MARKING)
  void freeSpaceThatWasNeverUsedIsNotTouched(CollectorKind kind) {
    Heap heap = stressed(kind, 32 * BYTES, 1000);
    heap.roots.top = 0;
    heap.collect();
    long touched = Arrays.stream(heap.memory()).filter(word -> word != 0).count();
    assertThat(touched * Word.BYTES).isBetween(900L, 2000L);
  }

  @ParameterizedTest
  @MethodSource(FusumaRows.MARKING)
  void everyNthAllocationCollects(CollectorKind kind) {
    Heap heap = stressed(kind, BYTES, 0);
    for (int period : new int[] {3, 0}) {
      heap.setStress(period);
      for (int i = 0; i < 10; i++) {
        heap.cons(NIL, NIL);
        heap.newVector(1);
        heap.newSymbol(NIL);
      }
      assertThat(heap.monitor.pauses()).isEqualTo(10);
    }
  }

  @Test
  void markSweepPoisonsTheDeadAndMovesNothing() {
    Heap heap = stressed(CollectorKind.MARK_SWEEP, BYTES, 1000);
    int[] before = rootsOf(heap);
    int dead = heap.newVector(10);
    heap.collect();
    assertThat(rootsOf(heap)).isEqualTo(before);
    assertThat(heap.element(dead, 5)).isEqualTo(Word.POISON);
  }
}
