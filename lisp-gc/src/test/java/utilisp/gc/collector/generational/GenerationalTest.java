package utilisp.gc.collector.generational;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static utilisp.gc.CollectorKind.GENERATIONAL;
import static utilisp.gc.TestHeaps.hold;
import static utilisp.gc.TestHeaps.numberOf;
import static utilisp.gc.TestHeaps.numbered;
import static utilisp.gc.Word.NIL;
import static utilisp.gc.Word.T;

import org.junit.jupiter.api.Test;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.PauseKind;
import utilisp.gc.Pauses;
import utilisp.gc.Root;
import utilisp.gc.TestHeaps;
import utilisp.gc.verify.BrokenHeapException;
import utilisp.gc.verify.HeapVerifier;

/** Tenuring, the remembered set, and what a scavenge costs. */
class GenerationalTest {
  private final Heap heap = TestHeaps.verified(GENERATIONAL, 1 << 20);

  @Test
  void objectMovesThreeTimesAndThenStays() {
    Root object = hold(heap, numbered(heap, 1));
    for (int scavenge = 0; scavenge < 3; scavenge++) {
      int before = object.get();
      assertThat(heap.isTenured(before)).isFalse();
      heap.step();
      assertThat(object.get()).isNotEqualTo(before);
    }
    int tenured = object.get();
    long epoch = heap.tenuredEpoch();
    heap.step();
    assertThat(object.get()).isEqualTo(tenured);
    assertThat(heap.isTenured(tenured)).isTrue();
    assertThat(heap.tenuredEpoch()).isEqualTo(epoch);
    heap.collect();
    assertThat(heap.tenuredEpoch()).isNotEqualTo(epoch);
  }

  @Test
  void largeObjectIsBornOld() {
    assertThat(heap.isTenured(heap.newVector(20_000))).isTrue();
    assertThat(heap.isTenured(heap.newVector(200))).isFalse();
  }

  @Test
  void survivorsThatDoNotFitAreTenuredAtOnce() {
    Root list = hold(heap, TestHeaps.countdown(heap, 10_000));
    heap.step();
    int tenured = 0;
    for (int cell = list.get(); cell != NIL; cell = heap.cdr(cell)) {
      tenured += heap.isTenured(cell) ? 1 : 0;
    }
    assertThat(tenured).isBetween(1, 9999);
  }

  @Test
  void tenuringRemembersASlotThatPointsToAYoungerObject() {
    Root holder = hold(heap, numbered(heap, 1));
    heap.step();
    heap.step();
    int young = numbered(heap, 2);
    heap.setCdr(holder.get(), young);
    heap.step();
    assertThat(heap.isTenured(holder.get())).isTrue();
    assertThat(heap.isTenured(heap.cdr(holder.get()))).isFalse();
    heap.step();
    assertThat(numberOf(heap, heap.cdr(holder.get()))).isEqualTo(2);
  }

  @Test
  void scavengeFinalizesAYoungObject() {
    heap.weakness.addFinalizer(numbered(heap, 1), T);
    heap.step();
    assertThat(numberOf(heap, heap.weakness.takeDueCall().key())).isEqualTo(1);
  }

  @Test
  void scavengeCostsTheSameBesideAnyOldSpace() {
    assertThat(mostScavengeWork(1_000_000)).isEqualTo(mostScavengeWork(1000)).isLessThan(100);
  }

  /** Stores new objects into a long old vector, beside a long old list. */
  private static long mostScavengeWork(int oldLength) {
    Heap large = TestHeaps.fixed(GENERATIONAL, 32 << 20);
    hold(large, TestHeaps.countdown(large, oldLength));
    Root vector = hold(large, large.newVector(oldLength));
    large.collect();
    Pauses pauses = Pauses.of(large);
    for (int i = 0; i < 10; i++) {
      int young = numbered(large, i);
      large.setElement(vector.get(), i * (oldLength / 10), young);
      large.step();
    }
    assertThat(pauses.count(PauseKind.SCAVENGE)).isEqualTo(10);
    assertThat(numberOf(large, large.element(vector.get(), oldLength / 2))).isEqualTo(5);
    return pauses.mostWork();
  }

  @Test
  void verifierFindsAStoreThatDodgedTheBarrier() {
    Root array = hold(heap, heap.allocate(Kind.ARRAY, 1));
    heap.collect();
    int young = numbered(heap, 1);
    heap.setRaw(array.get(), 0, young);
    assertThatThrownBy(() -> HeapVerifier.verify(heap))
        .isInstanceOf(BrokenHeapException.class)
        .hasMessageContaining("not remembered");
  }
}
