package utilisp.gc.collector.refcount;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static utilisp.gc.CollectorKind.REFCOUNT;
import static utilisp.gc.TestHeaps.hold;
import static utilisp.gc.TestHeaps.numbered;
import static utilisp.gc.Word.NIL;

import org.junit.jupiter.api.Test;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.PauseKind;
import utilisp.gc.Pauses;
import utilisp.gc.Root;
import utilisp.gc.TestHeaps;
import utilisp.gc.Word;
import utilisp.gc.verify.BrokenHeapException;
import utilisp.gc.verify.HeapVerifier;

class RefCountTest {
  private static final int CONS_BYTES = 3 * Word.BYTES;

  private final Heap heap = TestHeaps.fixed(REFCOUNT, 1 << 20);

  private int countOf(int object) {
    return Counts.countIn(heap.memory()[Word.address(object)]);
  }

  @Test
  void onlySlotsAreCounted() {
    Root object = hold(heap, numbered(heap, 1));
    assertThat(countOf(object.get())).isZero();
    Root pair = hold(heap, heap.cons(object.get(), object.get()));
    assertThat(countOf(object.get())).isEqualTo(2);
    heap.setCar(pair.get(), NIL);
    pair.set(NIL);
    heap.step();
    assertThat(countOf(object.get())).isZero();
    assertThat(heap.usedBytes()).isEqualTo(CONS_BYTES);
    object.set(NIL);
    heap.step();
    assertThat(heap.usedBytes()).isZero();
  }

  @Test
  void garbageWithoutCyclesNeedsNoTrace() {
    Pauses pauses = Pauses.of(heap);
    for (int i = 0; i < 2000; i++) {
      TestHeaps.countdown(heap, 100);
      heap.newVector(i % 50);
    }
    assertThat(pauses.count(PauseKind.STEP)).isGreaterThan(10);
    assertThat(pauses.count(PauseKind.FULL)).isZero();
  }

  @Test
  void aLargeStructureIsFreedInBoundedSteps() {
    Heap large = TestHeaps.fixed(REFCOUNT, 8 << 20);
    Root vector = hold(large, large.newVector(300_000));
    int list = TestHeaps.countdown(large, 200_000);
    large.setElement(vector.get(), 299_999, list);
    vector.set(NIL);
    Pauses pauses = Pauses.of(large);
    for (int steps = 0; steps < 20; steps++) {
      large.step();
      if (steps == 1) {
        HeapVerifier.verify(large);
      }
    }
    assertThat(large.usedBytes()).isZero();
    assertThat(pauses.mostWork()).isLessThan(100_000);
  }

  @Test
  void cyclesAndStuckCountsFallToTheBackupTrace() {
    int ring = numbered(heap, 1);
    heap.setCdr(ring, ring);
    Root popular = hold(heap, numbered(heap, 2));
    for (int i = 0; i < 200; i++) {
      heap.cons(popular.get(), NIL);
    }
    popular.set(NIL);
    heap.step();
    assertThat(heap.usedBytes()).isEqualTo(2 * CONS_BYTES);
    heap.collect();
    assertThat(heap.usedBytes()).isZero();
  }

  @Test
  void aHeapFullOfCyclesIsTraced() {
    Pauses pauses = Pauses.of(heap);
    for (int i = 0; i < 200_000; i++) {
      int ring = numbered(heap, i);
      heap.setCdr(ring, ring);
    }
    assertThat(pauses.count(PauseKind.FULL)).isEqualTo(2);
  }

  @Test
  void verifierCountsAgain() {
    Root object = hold(heap, numbered(heap, 1));
    Root array = hold(heap, heap.allocate(Kind.ARRAY, 1));
    heap.setRaw(array.get(), 0, object.get());
    assertThatThrownBy(() -> HeapVerifier.verify(heap))
        .isInstanceOf(BrokenHeapException.class)
        .hasMessageContaining("the reference count is 0, and the slots that point here are 1");
  }
}
