package utilisp.gc.collector.baker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static utilisp.gc.CollectorKind.BAKER;
import static utilisp.gc.TestHeaps.hold;
import static utilisp.gc.TestHeaps.numberOf;
import static utilisp.gc.TestHeaps.numbered;
import static utilisp.gc.Word.NIL;
import static utilisp.gc.Word.T;

import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.PauseKind;
import utilisp.gc.Pauses;
import utilisp.gc.Root;
import utilisp.gc.TestHeaps;
import utilisp.gc.Word;
import utilisp.gc.verify.BrokenHeapException;
import utilisp.gc.verify.HeapVerifier;

/** Bounded steps, and what a program sees in mid-cycle. */
class BakerTest {
  /** A step's budget, and the objects that may overrun it. */
  private static final int MAX_STEP_WORK = 5000;

  private static final int HEAP_BYTES = 8 << 20;

  /** Live data of about this many words. */
  enum Shape {
    LIST,
    VECTOR,
    SHORT_VECTORS_OF_VECTORS,
    SHORT_VECTORS_OF_STRINGS,
    LONG_VECTOR_OF_STRINGS,
    EPHEMERONS_OF_ONE_KEY,
    DYING_WEAK_CONSES;

    int build(Heap heap, int words) {
      if (this == LIST) {
        return TestHeaps.countdown(heap, words / 3);
      }
      Root key = hold(heap, numbered(heap, 0));
      int vector =
          switch (this) {
            case SHORT_VECTORS_OF_VECTORS ->
                vectorOf(
                    heap, 1 + words / 26_000, i -> vectorOf(heap, 100, j -> heap.newVector(250)));
            case SHORT_VECTORS_OF_STRINGS ->
                vectorOf(heap, 1 + words / 26_000, i -> vectorOf(heap, 50, j -> longString(heap)));
            case LONG_VECTOR_OF_STRINGS -> vectorOf(heap, words / 510, i -> longString(heap));
            case EPHEMERONS_OF_ONE_KEY ->
                vectorOf(heap, words / 9, i -> heap.weakness.newEphemeron(key.get(), T, T));
            case DYING_WEAK_CONSES ->
                vectorOf(heap, words / 5, i -> heap.weakness.newWeakCons(key.get(), NIL));
            default -> vectorOf(heap, words / 4, i -> numbered(heap, i));
          };
      key.set(NIL);
      return vector;
    }
  }

  private static int longString(Heap heap) {
    return Boxes.newString(heap, new byte[500 * Word.BYTES]);
  }

  private static int vectorOf(Heap heap, int length, IntUnaryOperator make) {
    Root vector = hold(heap, heap.newVector(length));
    for (int i = 0; i < length; i++) {
      int element = make.applyAsInt(i);
      heap.setElement(vector.get(), i, element);
    }
    return vector.get();
  }

  private static boolean isCycling(Heap heap) {
    return heap.regions().stream()
        .anyMatch(region -> region.name().equals("from-space") && region.usedWords() > 0);
  }

  @ParameterizedTest
  @EnumSource
  void noPauseGrowsWithTheLiveData(Shape shape) {
    int halfWords = HEAP_BYTES / Word.BYTES / 2;
    for (int words : new int[] {halfWords / 100, halfWords * 8 / 10}) {
      Heap heap = TestHeaps.fixed(BAKER, HEAP_BYTES);
      Pauses pauses = Pauses.of(heap);
      hold(heap, shape.build(heap, words));
      TestHeaps.churn(heap, halfWords);

      assertThat(heap.moveEpoch()).as("flips").isGreaterThan(2);
      assertThat(pauses.count(PauseKind.FULL)).isZero();
      assertThat(pauses.mostWork()).isLessThan(MAX_STEP_WORK);
      HeapVerifier.verify(heap);
    }
  }

  @Test
  void longVectorsAreReadAndWrittenWhileHalfCopied() {
    Heap heap = TestHeaps.verified(BAKER, 1 << 20);
    int[][] expected = new int[20][300];
    Root vectors = hold(heap, vectorOf(heap, 20, i -> vectorOf(heap, 300, j -> numbered(heap, 0))));
    Random random = new Random(1);
    for (int turn = 1; turn <= 10_000; turn++) {
      int i = random.nextInt(20);
      int j = random.nextInt(300);
      int fresh = numbered(heap, turn);
      int vector = heap.element(vectors.get(), i);
      assertThat(numberOf(heap, heap.element(vector, j))).isEqualTo(expected[i][j]);
      heap.setElement(vector, j, fresh);
      expected[i][j] = turn;
      if (turn % 100 == 0) {
        heap.step();
      }
    }
    assertThat(heap.moveEpoch()).isGreaterThan(5);
  }

  @Test
  void collectFreesWhatDiedInMidCycle() {
    Heap heap = TestHeaps.verified(BAKER, 1 << 20);
    Root list = hold(heap, TestHeaps.countdown(heap, 1000));
    heap.step();
    heap.step();
    list.set(NIL);
    heap.collect();
    assertThat(heap.usedBytes()).isZero();
  }

  @Test
  void requestBeyondTheSlackFinishesTheCycleAtOnce() {
    Heap heap = TestHeaps.verified(BAKER, 80_000);
    TestHeaps.churn(heap, 2000);
    Root list = hold(heap, TestHeaps.countdown(heap, 100));
    heap.step();
    assertThat(heap.vectorLength(heap.newVector(8000))).isEqualTo(8000);
    assertThat(isCycling(heap)).isFalse();
    assertThat(numberOf(heap, list.get())).isEqualTo(99);
  }

  /** Whichever step the program reads in, a key is either still in every holder or in none. */
  @Test
  void keyDiesForAllItsHoldersAtOneInstant() {
    int holders = 200;
    int revivals = 0;
    for (int steps = 1; steps < 30; steps++) {
      Heap heap = TestHeaps.verified(BAKER, 1 << 20);
      Root key = hold(heap, numbered(heap, 1));
      Root cons = hold(heap, heap.weakness.newWeakCons(key.get(), NIL));
      Root all =
          hold(heap, vectorOf(heap, holders, i -> heap.weakness.newEphemeron(key.get(), T, NIL)));
      key.set(NIL);
      for (int i = 0; i < steps; i++) {
        heap.step();
      }
      key.set(heap.weakness.weakCar(cons.get()));
      revivals += key.get() == NIL ? 0 : 1;
      heap.collect();
      for (int i = 0; i < holders; i++) {
        assertThat(heap.weakness.key(heap.element(all.get(), i))).isEqualTo(key.get());
      }
    }
    assertThat(revivals).isBetween(2, 25);
  }

  @Test
  void verifierFindsAPointerThatDodgedTheBarrier() {
    Heap heap = TestHeaps.fixed(BAKER, 1 << 20);
    Root list = hold(heap, TestHeaps.countdown(heap, 1000));
    int stale = heap.cdr(list.get());
    heap.step();
    heap.cons(stale, NIL);
    assertThatThrownBy(() -> HeapVerifier.verify(heap))
        .isInstanceOf(BrokenHeapException.class)
        .hasMessageContaining("leads into from-space");
  }
}
