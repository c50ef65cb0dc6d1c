package utilisp.gc.heap.fusuma;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static utilisp.gc.Word.NIL;
import static utilisp.gc.Word.fixnum;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.Root;
import utilisp.gc.Word;
import utilisp.gc.verify.HeapVerifier;

/** Growing, fragmenting and running out. */
class FusumaRoomTest {
  private static final int BYTES = 128 << 10;

  /** Lengthens a chain, dropping one object for each that it keeps, until the heap is full. */
  private static void fill(Heap heap, Root chain, Kind kind) {
    assertThrows(
        OutOfSpaceException.class,
        () -> {
          while (true) {
            heap.allocate(kind, 2);
            int link = heap.allocate(kind, 2);
            heap.setSlot(link, 1, chain.get());
            chain.set(link);
          }
        });
  }

  @ParameterizedTest
  @MethodSource(FusumaRows.MARKING)
  void fullHeapFailsSoonLeavesSomeRoomAndRecovers(CollectorKind kind) {
    for (int bytes : new int[] {2 << 10, BYTES}) {
      Heap heap = FusumaRows.fixedHeap(kind, bytes);
      Root chain = heap.openScope().hold(NIL);
      for (int round = 0; round < 8; round++) {
        long pauses = heap.monitor.pauses();
        fill(heap, chain, Kind.ARRAY);
        assertThat(heap.monitor.pauses() - pauses).isLessThan(10);
        assertThat(heap.usedBytes()).isGreaterThan(bytes * 3L / 4);
        for (int i = 0; i < 1000; i++) {
          heap.cons(NIL, NIL);
        }
        chain.set(NIL);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(FusumaRows.MARKING)
  void secondFailureWithTheDataStillHeldLeavesRoomToo(CollectorKind kind) {
    Heap heap = FusumaRows.fixedHeap(kind, BYTES);
    Root chain = heap.openScope().hold(NIL);
    for (int round = 0; round < 3; round++) {
      fill(heap, chain, Kind.ARRAY);
      for (int i = 0; i < 20; i++) {
        chain.set(heap.cons(NIL, chain.get()));
      }
    }
    HeapVerifier.verify(heap);
  }

  @ParameterizedTest
  @MethodSource(FusumaRows.MARKING)
  void onlyAFixedBoundaryKeepsMetaObjectsFromMostOfTheHeap(CollectorKind kind) {
    Heap heap = FusumaRows.fixedHeap(kind, BYTES);
    fill(heap, heap.openScope().hold(NIL), Kind.PROPERTY_MAP);
    long percent = heap.usedBytes() * 100 / BYTES;
    switch (kind) {
      case JONKERS_SPLIT -> assertThat(percent).isBetween(11L, 12L);
      case JONKERS_QUEUE -> assertThat(percent).as("3 words of every 5").isBetween(55L, 60L);
      case LISP2_QUEUE -> assertThat(percent).as("4 words of every 5").isBetween(74L, 80L);
      default -> assertThat(percent).isGreaterThan(90);
    }
  }

  @ParameterizedTest
  @MethodSource(FusumaRows.MARKING)
  void growsOnRequestForOneObjectAndUpToTheLimit(CollectorKind kind) {
    int limit = 1_000_004;
    Heap heap = FusumaRows.heap(kind, null, 4 << 10, limit);
    Root chain = heap.openScope().hold(heap.cons(fixnum(1), NIL));
    assertThat(heap.growTo(10_000)).isTrue();
    assertThat(heap.growTo(10_000)).isFalse();
    assertThat(heap.growTo(limit + 1)).isFalse();
    assertThat(heap.sizeBytes()).isEqualTo(10_000);
    assertThat(heap.vectorLength(heap.newVector(10_000))).isEqualTo(10_000);
    assertThat(heap.car(chain.get())).isEqualTo(fixnum(1));
    fill(heap, chain, Kind.ARRAY);
    assertThat(heap.sizeBytes()).isEqualTo(limit);
  }

  @ParameterizedTest
  @MethodSource(FusumaRows.MARKING)
  void impossibleSizesLeaveTheHeapAsItWas(CollectorKind kind) {
    Heap heap = FusumaRows.heap(kind, null, BYTES, 2 * BYTES);
    int largest = 2 * BYTES / Word.BYTES;
    for (int words : new int[] {largest - 30, largest, Integer.MAX_VALUE, -1}) {
      assertThrows(OutOfSpaceException.class, () -> heap.newVector(words));
      assertThrows(OutOfSpaceException.class, () -> heap.allocate(Kind.STRING, words));
    }
    assertThat(heap.usedBytes()).isZero();
    HeapVerifier.verify(heap);
  }

  @Test
  void fragmentsStopMarkSweepButNotFusuma() {
    int words = BYTES / Word.BYTES / 4;
    assertThatThrownBy(() -> fragmented(CollectorKind.MARK_SWEEP, BYTES).newVector(words))
        .isInstanceOf(OutOfSpaceException.class);
    Heap compacted = fragmented(CollectorKind.FUSUMA, BYTES);
    assertThat(compacted.vectorLength(compacted.newVector(words))).isEqualTo(words);
    Heap growing = fragmented(CollectorKind.MARK_SWEEP, 4 * BYTES);
    assertThat(growing.vectorLength(growing.newVector(1000 + words / 3))).isPositive();
    assertThat(growing.sizeBytes()).isGreaterThan(BYTES);
  }

  /** A heap with little live data, spread evenly over it. */
  private static Heap fragmented(CollectorKind kind, int maxBytes) {
    Heap heap = FusumaRows.heap(kind, null, BYTES, maxBytes);
    while (heap.usedBytes() < BYTES * 0.95) {
      heap.newVector(100);
      heap.push(heap.cons(NIL, NIL));
    }
    return heap;
  }

  @Test
  @EnabledIfSystemProperty(named = "utilisp.long", matches = "true")
  void vectorWithMoreElementsThanAFixnumCounts() {
    long bytes = HeapOptions.MAX_HEAP_BYTES;
    Heap heap = CollectorKind.FUSUMA.newHeap(HeapOptions.DEFAULT.withSizes(bytes, bytes));
    int length = 250_000_000;
    heap.cons(NIL, NIL);
    heap.push(heap.reference(heap.newVector(length), length - 1));
    heap.push(FusumaRows.newLayout(heap, 3, 0, 0));
    heap.setReferent(heap.roots.stack[0], heap.cons(fixnum(1), NIL));
    heap.collect();
    assertThat(heap.kindOf(heap.pop())).isEqualTo(Kind.LAYOUT);
    int reference = heap.pop();
    assertThat(heap.vectorLength(heap.referredVector(reference))).isEqualTo(length);
    assertThat(heap.car(heap.deref(reference))).isEqualTo(fixnum(1));
  }
}
