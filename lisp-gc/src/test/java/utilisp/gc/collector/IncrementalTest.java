package utilisp.gc.collector;

import static org.assertj.core.api.Assertions.assertThat;
import static utilisp.gc.TestHeaps.hold;
import static utilisp.gc.TestHeaps.numberOf;
import static utilisp.gc.TestHeaps.numbered;
import static utilisp.gc.Word.NIL;
import static utilisp.gc.Word.T;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Pauses;
import utilisp.gc.Root;
import utilisp.gc.TestHeaps;
import utilisp.gc.Word;
import utilisp.gc.table.CountingKeys;
import utilisp.gc.table.TableKind;
import utilisp.gc.table.Tables;
import utilisp.gc.verify.HeapVerifier;

/** What both collectors that trace in steps promise: the program never does their work in bulk. */
class IncrementalTest {
  private static final int MANY = 20_000;

  private static void finishCycle(Heap heap) {
    do {
      heap.step();
    } while (heap.isMidCycle());
  }

  @ParameterizedTest
  @EnumSource(names = {"BAKER", "YUASA"})
  void aCycleMakesNoTableHashItsKeysAgain(CollectorKind kind) {
    Heap heap = TestHeaps.fixed(kind, 8 << 20);
    CountingKeys keys = new CountingKeys(heap);
    Tables tables = new Tables(heap, keys);
    Root table = hold(heap, tables.newTable(TableKind.EQUAL));
    Root last = hold(heap, NIL);
    for (int i = 0; i < MANY; i++) {
      last.set(heap.newSymbol(NIL));
      tables.put(table.get(), last.get(), Word.fixnum(i));
    }
    long before = keys.digests;
    heap.step();
    assertThat(tables.get(table.get(), last.get(), NIL)).isEqualTo(Word.fixnum(MANY - 1));
    finishCycle(heap);
    heap.collect();
    assertThat(tables.get(table.get(), last.get(), NIL)).isEqualTo(Word.fixnum(MANY - 1));
    assertThat(keys.digests - before).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource(names = {"BAKER", "YUASA"})
  void aWeakTableDropsItsDeadEntriesAFewAtATime(CollectorKind kind) {
    Heap heap = TestHeaps.fixed(kind, 8 << 20);
    Tables tables = new Tables(heap, new CountingKeys(heap));
    Root table = hold(heap, tables.newTable(TableKind.WEAK));
    Root keys = hold(heap, TestHeaps.countdown(heap, 2000));
    for (Root key = hold(heap, keys.get()); key.get() != NIL; key.set(heap.cdr(key.get()))) {
      tables.put(table.get(), key.get(), T);
    }
    assertThat(tables.count(table.get())).isEqualTo(2000);
    keys.set(NIL);
    finishCycle(heap);
    assertThat(tables.count(table.get())).isBetween(1500, 1999);
    heap.collect();
    assertThat(tables.count(table.get())).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"BAKER", "YUASA"})
  void aWeakRootIsReadWithoutFinishingTheMourning(CollectorKind kind) {
    Heap heap = TestHeaps.fixed(kind, 8 << 20);
    int[] weakRoot = heap.roots.newWeakBlock("test", 1).words;
    Root key = hold(heap, numbered(heap, 7));
    Root holders = hold(heap, NIL);
    for (int i = 0; i < MANY; i++) {
      int holder =
          i % 2 == 0
              ? heap.weakness.newWeakCons(key.get(), NIL)
              : heap.weakness.newEphemeron(key.get(), T, NIL);
      holders.set(heap.cons(holder, holders.get()));
    }
    weakRoot[0] = key.get();
    key.set(NIL);
    while (!heap.weakness.isMourning()) {
      heap.step();
    }

    key.set(heap.readWeak(weakRoot, 0));
    assertThat(heap.weakness.isMourning()).isTrue();
    Pauses pauses = Pauses.of(heap);
    finishCycle(heap);
    assertThat(pauses.mostWork()).isLessThan(5000);

    HeapVerifier.verify(heap);
    assertThat(numberOf(heap, key.get())).isEqualTo(7);
    for (int rest = holders.get(); rest != NIL; rest = heap.cdr(rest)) {
      int holder = heap.car(rest);
      assertThat(
              heap.is(Kind.EPHEMERON, holder)
                  ? heap.weakness.key(holder)
                  : heap.weakness.weakCar(holder))
          .isEqualTo(NIL);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"BAKER", "YUASA"})
  void liveBytesAreWhatACycleKept(CollectorKind kind) {
    Heap heap = TestHeaps.fixed(kind, 1 << 20);
    hold(heap, TestHeaps.countdown(heap, 1000));
    TestHeaps.churn(heap, 5000);
    heap.step();
    TestHeaps.churn(heap, 10);
    assertThat(heap.monitor.liveBytes()).isZero();
    finishCycle(heap);
    assertThat(heap.monitor.liveBytes()).isEqualTo(1000 * 3 * Word.BYTES);
  }
}
