package utilisp.gc.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static utilisp.gc.TestHeaps.hold;
import static utilisp.gc.TestHeaps.numbered;
import static utilisp.gc.Word.NIL;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Root;
import utilisp.gc.TestHeaps;

/** Words that are held across allocations, under stress. */
class StaleWordsTest {
  private static Heap checked(CollectorKind kind) {
    Heap heap = kind.newHeap(HeapOptions.DEFAULT.withSizes(1 << 17, 1 << 17).withCheckedWords());
    hold(heap, TestHeaps.countdown(heap, 5));
    heap.setStress(1);
    return heap;
  }

  /** An incremental collector needs a whole cycle to let an object go. */
  private static void allocate(Heap heap, int times) {
    long epoch = heap.moveEpoch();
    for (int i = 0; i < times || heap.moveEpoch() == epoch || heap.isMidCycle(); i++) {
      numbered(heap, i);
    }
  }

  private static void assertStale(Runnable use) {
    assertThatThrownBy(use::run)
        .isInstanceOf(BrokenHeapException.class)
        .hasMessageStartingWith("stale word: ");
  }

  @ParameterizedTest
  @EnumSource
  void everyUseOfAStaleWordStops(CollectorKind kind) {
    for (int allocations = 1; allocations <= 4; allocations++) {
      Heap heap = checked(kind);
      Root good = hold(heap, numbered(heap, 1));
      int cons = numbered(heap, 2);
      if (heap.isMidCycle()) {
        allocate(heap, 1);
      }
      allocate(heap, allocations);
      assertStale(() -> heap.car(cons));
      assertStale(() -> heap.setCdr(cons, NIL));
      assertStale(() -> heap.isCons(cons));
      assertStale(() -> heap.setCar(good.get(), cons));
      assertStale(() -> heap.cons(NIL, cons));
      assertThat(TestHeaps.numberOf(heap, good.get())).isOne();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MORRIS", "COMPOSITE_CHENEY", "FUSUMA", "CHENEY", "IMMIX"})
  void soDoesThatOfAnObjectWhichLivesOnElsewhere(CollectorKind kind) {
    Heap heap = checked(kind);
    Root vector = hold(heap, heap.newVector(3));
    int staleVector = vector.get();
    Root symbol = hold(heap, heap.newSymbol(NIL));
    int staleSymbol = symbol.get();
    allocate(heap, 1);
    assertStale(() -> heap.element(staleVector, 0));
    assertStale(() -> heap.vectorLength(staleVector));
    assertStale(() -> heap.value(staleSymbol));
  }
}
