package utilisp.gc.weak;

import static org.assertj.core.api.Assertions.assertThat;
import static utilisp.gc.TestHeaps.hold;
import static utilisp.gc.TestHeaps.numberOf;
import static utilisp.gc.TestHeaps.numbered;
import static utilisp.gc.Word.NIL;
import static utilisp.gc.Word.T;
import static utilisp.gc.Word.fixnum;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.DueCall;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.TestHeaps;
import utilisp.gc.Word;

/** The rules of weakness, on every collector and under stress. */
class WeaknessTest {
  private static Heap stressed(CollectorKind kind) {
    Heap heap = TestHeaps.verified(kind, 256 << 10);
    heap.setStress(1);
    return heap;
  }

  /** The numbers of the keys of all due calls, which are taken. */
  private static List<Integer> takeDueKeys(Heap heap) {
    List<Integer> keys = new ArrayList<>();
    while (heap.weakness.hasDueCalls()) {
      keys.add(numberOf(heap, heap.weakness.takeDueCall().key()));
    }
    return keys;
  }

  @ParameterizedTest
  @EnumSource
  void weakConsLosesItsCarAndKeepsItsCdr(CollectorKind kind) {
    Heap heap = stressed(kind);
    Root car = hold(heap, numbered(heap, 1));
    int cdr = numbered(heap, 2);
    Root cons = hold(heap, heap.weakness.newWeakCons(car.get(), cdr));
    heap.collect();
    assertThat(heap.weakness.weakCar(cons.get())).isEqualTo(car.get());

    car.set(NIL);
    heap.collect();
    assertThat(heap.weakness.weakCar(cons.get())).isEqualTo(NIL);
    assertThat(numberOf(heap, heap.weakness.weakCdr(cons.get()))).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource
  void fixnumsAndFixedSymbolsNeverDie(CollectorKind kind) {
    Heap heap = stressed(kind);
    for (int key : new int[] {fixnum(-1), NIL, T}) {
      Root ephemeron = hold(heap, heap.weakness.newEphemeron(key, numbered(heap, 5), NIL));
      heap.collect();
      assertThat(heap.weakness.isBroken(ephemeron.get())).isFalse();
      assertThat(numberOf(heap, heap.weakness.value(ephemeron.get()))).isEqualTo(5);
    }
  }

  @ParameterizedTest
  @EnumSource
  void ephemeronsThatHoldEachOthersKeysBreakTogether(CollectorKind kind) {
    Heap heap = stressed(kind);
    Root a = hold(heap, numbered(heap, 1));
    Root b = hold(heap, heap.newSymbol(NIL));
    Root first = hold(heap, heap.weakness.newEphemeron(a.get(), b.get(), NIL));
    Root second = hold(heap, heap.weakness.newEphemeron(b.get(), a.get(), NIL));
    b.set(NIL);
    heap.collect();
    assertThat(heap.weakness.value(second.get())).isEqualTo(a.get());

    a.set(NIL);
    heap.collect();
    assertThat(heap.weakness.isBroken(first.get())).isTrue();
    assertThat(heap.weakness.isBroken(second.get())).isTrue();
    assertThat(heap.weakness.hasDueCalls()).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void referenceLivesAsLongAsItsVector(CollectorKind kind) {
    Heap heap = stressed(kind);
    Root vector = hold(heap, heap.newVector(500));
    Root key = hold(heap, numbered(heap, 1));
    Root last = hold(heap, heap.weakness.newEphemeron(heap.reference(vector.get(), 499), T, NIL));
    hold(heap, heap.weakness.newEphemeron(key.get(), vector.get(), NIL));
    Root first = hold(heap, heap.weakness.newEphemeron(heap.reference(vector.get(), 0), T, NIL));
    vector.set(NIL);
    heap.collect();
    assertThat(heap.referredIndex(heap.weakness.key(last.get()))).isEqualTo(499);
    assertThat(heap.weakness.isBroken(first.get())).isFalse();

    key.set(NIL);
    heap.collect();
    assertThat(heap.weakness.isBroken(last.get())).isTrue();
    assertThat(heap.weakness.isBroken(first.get())).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void dueCallKeepsItsPartsUntilItIsTakenOnce(CollectorKind kind) {
    Heap heap = stressed(kind);
    Root key = hold(heap, numbered(heap, 1));
    Root function = hold(heap, numbered(heap, 3));
    int value = heap.cons(fixnum(2), key.get());
    Root ephemeron = hold(heap, heap.weakness.newEphemeron(key.get(), value, function.get()));
    key.set(NIL);
    function.set(NIL);
    heap.collect();
    assertThat(heap.weakness.isBroken(ephemeron.get())).isTrue();
    assertThat(heap.weakness.key(ephemeron.get())).isEqualTo(NIL);
    TestHeaps.churn(heap, 100);
    heap.collect();

    DueCall call = heap.weakness.takeDueCall();
    assertThat(call.takesValue()).isTrue();
    assertThat(numberOf(heap, call.function())).isEqualTo(3);
    assertThat(heap.cdr(call.value())).isEqualTo(call.key());
    heap.collect();
    assertThat(heap.weakness.hasDueCalls()).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void unreachableEphemeronMakesNoCall(CollectorKind kind) {
    Heap heap = stressed(kind);
    heap.weakness.newEphemeron(numbered(heap, 1), NIL, T);
    heap.collect();
    assertThat(heap.weakness.hasDueCalls()).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void finalizersOfOneCycleAllRunAndLeaveNothingBehind(CollectorKind kind) {
    Heap heap = stressed(kind);
    long empty = heap.usedBytes();
    Root ring = hold(heap, TestHeaps.countdown(heap, 3));
    heap.setCdr(heap.cdr(heap.cdr(ring.get())), ring.get());
    for (int i = 0; i < 4; i++) {
      heap.weakness.addFinalizer(ring.get(), ring.get());
      ring.set(heap.cdr(ring.get()));
    }
    heap.collect();
    assertThat(takeDueKeys(heap)).isEmpty();

    ring.set(NIL);
    heap.collect();
    assertThat(takeDueKeys(heap)).containsExactlyInAnyOrder(0, 1, 2, 2);
    heap.collect();
    assertThat(heap.usedBytes()).isEqualTo(empty);
  }

  @ParameterizedTest
  @EnumSource
  void weakConsIsClearedBeforeAFinalizerAndAWeakRootAfterIt(CollectorKind kind) {
    Heap heap = stressed(kind);
    int[] weakRoot = heap.roots.newWeakBlock("test", 1).words;
    Root object = hold(heap, numbered(heap, 1));
    Root cons = hold(heap, heap.weakness.newWeakCons(object.get(), NIL));
    heap.weakness.addFinalizer(object.get(), T);
    weakRoot[0] = object.get();
    object.set(NIL);
    heap.collect();
    assertThat(heap.weakness.weakCar(cons.get())).isEqualTo(NIL);
    assertThat(heap.readWeak(weakRoot, 0)).isEqualTo(heap.weakness.takeDueCall().key());

    heap.collect();
    assertThat(heap.readWeak(weakRoot, 0)).isEqualTo(Word.CLEARED);
  }

  @ParameterizedTest
  @EnumSource
  void weakObjectsThatDieWithAFinalizedObjectComeBackWithItIntact(CollectorKind kind) {
    Heap heap = stressed(kind);
    Root object = hold(heap, numbered(heap, 1));
    int cons = heap.weakness.newWeakCons(object.get(), NIL);
    heap.setCar(object.get(), cons);
    int ephemeron = heap.weakness.newEphemeron(object.get(), T, NIL);
    heap.setCdr(object.get(), ephemeron);
    heap.weakness.addFinalizer(object.get(), T);
    object.set(NIL);
    heap.collect();
    int back = heap.weakness.takeDueCall().key();
    assertThat(heap.weakness.weakCar(heap.car(back))).isEqualTo(back);
    assertThat(heap.weakness.key(heap.cdr(back))).isEqualTo(back);
  }

  @ParameterizedTest
  @EnumSource
  void finalizersAndDueCallsCanBeListedAndRestored(CollectorKind kind) {
    Heap heap = stressed(kind);
    heap.weakness.addFinalizer(hold(heap, numbered(heap, 1)).get(), T);
    heap.weakness.addDueCall(new DueCall(T, numbered(heap, 2), fixnum(9)));
    heap.weakness.addFinalizer(numbered(heap, 3), T);
    heap.collect();

    List<Integer> waiting = new ArrayList<>();
    List<Integer> due = new ArrayList<>();
    heap.weakness.forEachFinalizer(call -> waiting.add(numberOf(heap, call.key())));
    heap.weakness.forEachDueCall(call -> due.add(numberOf(heap, call.key())));
    assertThat(waiting).containsExactly(1);
    assertThat(due).containsExactlyInAnyOrder(2, 3).isEqualTo(takeDueKeys(heap));
  }
}
