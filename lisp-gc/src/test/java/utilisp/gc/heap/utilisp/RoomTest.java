package utilisp.gc.heap.utilisp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static utilisp.gc.Word.NIL;
import static utilisp.gc.Word.fixnum;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.gc.Heap;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.Root;
import utilisp.gc.Word;
import utilisp.gc.heap.utilisp.Rows.Row;
import utilisp.gc.verify.HeapVerifier;

/** Rebalancing, growing and running out. */
class RoomTest {
  private static final int BYTES = 512 << 10;

  @ParameterizedTest
  @MethodSource(Rows.COLLECTORS)
  void eachRegionInTurnCanFillTheWholeHeap(Row row) {
    Heap heap = row.newFixedHeap(BYTES);
    Root chain = heap.openScope().hold(NIL);
    IntUnaryOperator conses = last -> heap.cons(last, NIL);
    IntUnaryOperator vectors =
        last -> {
          int vector = heap.newVector(1);
          heap.setElement(vector, 0, chain.get());
          return vector;
        };
    for (IntUnaryOperator link : List.of(conses, heap::newSymbol, vectors, heap::newSymbol)) {
      long pauses = heap.monitor.pauses();
      fill(chain, link);
      assertThat(heap.usedBytes()).isGreaterThan(BYTES / row.spaces() * 9 / 10);
      assertThat(heap.monitor.pauses() - pauses).isLessThan(10);
      chain.set(NIL);
    }
  }

  @ParameterizedTest
  @MethodSource(Rows.COLLECTORS)
  void fullHeapFailsSoonAndLeavesRoomToDropTheData(Row row) {
    Heap heap = row.newFixedHeap(BYTES);
    Root chain = heap.openScope().hold(NIL);
    for (int round = 0; round < 10; round++) {
      long pauses = heap.monitor.pauses();
      fill(chain, last -> heap.cons(heap.car(heap.cons(last, NIL)), NIL));
      assertThat(heap.monitor.pauses() - pauses).isLessThan(20);
      for (int i = 0; i < 1000; i++) {
        heap.newSymbol(heap.cons(heap.newVector(10), NIL));
      }
      chain.set(NIL);
      heap.collect();
    }
  }

  private static void fill(Root chain, IntUnaryOperator link) {
    assertThatThrownBy(
            () -> {
              while (true) {
                chain.set(link.applyAsInt(chain.get()));
              }
            })
        .isInstanceOf(OutOfSpaceException.class);
  }

  @ParameterizedTest
  @MethodSource(Rows.COLLECTORS)
  void heapGrowsToItsLimitAndNoFurther(Row row) {
    int limit = 3_000_004;
    Heap heap = row.newHeap(16 << 10, limit);
    Root chain = heap.openScope().hold(NIL);
    fill(chain, last -> heap.cons(fixnum(7), last));

    assertThat(heap.sizeBytes()).isEqualTo(limit);
    assertThat(heap.usedBytes()).isGreaterThan(limit / row.spaces() * 9 / 10);
    assertThat(heap.monitor.pauses()).isLessThan(10);
  }

  @ParameterizedTest
  @MethodSource(Rows.COLLECTORS)
  void growsOnRequestAndForOneLargeObject(Row row) {
    Heap heap = row.newHeap(16 << 10, 64 << 20);
    Root list = heap.openScope().hold(heap.cons(fixnum(1), NIL));

    assertThat(heap.growTo(100_000)).isTrue();
    assertThat(heap.sizeBytes()).isEqualTo(100_000);
    assertThat(heap.growTo(100_000)).isFalse();
    assertThat(heap.growTo(65 << 20)).isFalse();
    assertThat(heap.vectorLength(heap.newVector(100_000))).isEqualTo(100_000);
    assertThat(heap.car(list.get())).isEqualTo(fixnum(1));
  }

  @ParameterizedTest
  @MethodSource(Rows.COLLECTORS)
  void impossibleSizesFailWithoutCollecting(Row row) {
    Heap heap = row.newHeap(BYTES, 2 * BYTES);
    for (int length : new int[] {BYTES, Word.MAX_FIXNUM, Integer.MAX_VALUE, -1}) {
      assertThatThrownBy(() -> heap.newVector(length)).isInstanceOf(OutOfSpaceException.class);
    }
    assertThat(heap.monitor.pauses()).isZero();
    HeapVerifier.verify(heap);
  }

  @ParameterizedTest
  @MethodSource(Rows.COLLECTORS)
  void argumentsOfAFailedAllocationAreNotKept(Row row) {
    Heap heap = row.newFixedHeap(BYTES);
    Root chain = heap.openScope().hold(NIL);
    fill(chain, last -> heap.cons(last, last));
    chain.set(NIL);
    heap.collect();
    assertThat(heap.usedBytes()).isZero();
  }
}
