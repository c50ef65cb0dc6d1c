package utilisp.gc.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Root;
import utilisp.gc.TestHeaps;
import utilisp.gc.Word;

/** What tables cost. That they hold the right entries is for the random test. */
class TablesTest {
  private static final int MANY = 20_000;

  private static final class Fixture {
    final Heap heap;
    final CountingKeys keys;
    final Tables tables;
    final Root table;

    Fixture(Heap heap, TableKind kind) {
      this.heap = heap;
      keys = new CountingKeys(heap);
      tables = new Tables(heap, keys);
      table = TestHeaps.hold(heap, tables.newTable(kind));
    }

    Fixture(CollectorKind collector, TableKind kind) {
      this(collector.newHeap(HeapOptions.DEFAULT), kind);
    }

    void put(int key, int number) {
      tables.put(table.get(), key, Word.fixnum(number));
    }

    int get(int key) {
      return tables.get(table.get(), key, Word.NIL);
    }

    int count() {
      return tables.count(table.get());
    }

    long liveBytes() {
      heap.collect();
      return heap.usedBytes();
    }
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void keysThatMoveCostAConstantEach(CollectorKind collector) {
    Fixture f = new Fixture(collector, TableKind.EQUAL);
    Root symbols = TestHeaps.hold(f.heap, f.heap.newVector(MANY));
    for (int i = 0; i < MANY; i++) {
      int symbol = f.heap.newSymbol(Word.NIL);
      f.heap.setElement(symbols.get(), i, symbol);
      f.put(symbol, i);
      TestHeaps.churn(f.heap, 10);
    }
    f.heap.collect();
    for (int i = 0; i < MANY; i++) {
      assertEquals(Word.fixnum(i), f.get(f.heap.element(symbols.get(), i)));
    }
    assertThat(f.keys.digests).isLessThan(15L * MANY);
    assertThat(f.keys.comparisons).isLessThan(MANY / 10);
  }

  @Test
  void aScavengeCostsOnlyTheYoungKeys() {
    Fixture f = new Fixture(TestHeaps.fixed(CollectorKind.GENERATIONAL, 8 << 20), TableKind.EQUAL);
    for (int i = 0; i < MANY; i++) {
      f.put(f.heap.newSymbol(Word.NIL), i);
    }
    for (int i = 0; i < 20; i++) {
      f.heap.step();
    }
    f.get(Word.T);
    f.keys.digests = 0;
    Root young = TestHeaps.hold(f.heap, Word.NIL);
    for (int i = 0; i < 100; i++) {
      young.set(f.heap.newSymbol(Word.NIL));
      f.put(young.get(), i);
      f.heap.step();
      assertEquals(Word.fixnum(i), f.get(young.get()));
    }
    assertThat(f.keys.digests).isLessThan(MANY / 10);
  }

  @Test
  void looksFurtherIntoKeysThatBeginAlike() {
    Fixture f = new Fixture(CollectorKind.MORRIS, TableKind.EQUAL);
    int keys = 500;
    for (int i = 0; i < 2 * keys; i++) {
      int list = TestHeaps.numbered(f.heap, i % keys);
      for (int length = 0; length < 10 * TableIndex.FIRST_REACH; length++) {
        list = f.heap.cons(Word.T, list);
      }
      f.put(list, i);
    }
    assertThat(f.count()).isEqualTo(keys);
    assertThat(f.keys.comparisons).isLessThan(2L * keys);
  }

  @Test
  void givesBackTheRoomOfRemovedEntries() {
    Fixture f = new Fixture(CollectorKind.MORRIS, TableKind.EQ);
    long empty = f.liveBytes();
    for (int i = 0; i < MANY; i++) {
      f.put(Word.fixnum(i), i);
    }
    for (int i = 1; i < MANY; i++) {
      assertThat(f.tables.remove(f.table.get(), Word.fixnum(i))).isTrue();
    }
    assertThat(f.get(Word.fixnum(0))).isEqualTo(Word.fixnum(0));
    assertThat(f.liveBytes() - empty).isLessThan(256);
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void aWeakTableOfDyingKeysFitsASmallHeap(CollectorKind collector) {
    Fixture f = new Fixture(TestHeaps.fixed(collector, 512 << 10), TableKind.WEAK);
    Root kept = TestHeaps.hold(f.heap, TestHeaps.numbered(f.heap, 0));
    f.put(kept.get(), 7);
    for (int i = 0; i < 5 * MANY; i++) {
      f.put(TestHeaps.numbered(f.heap, i), i);
    }
    f.heap.collect();
    assertThat(f.count()).isOne();
    assertThat(f.get(kept.get())).isEqualTo(Word.fixnum(7));
  }

  @Test
  void countingDoesNotKeepKeysAliveUnderAnIncrementalCollector() {
    Fixture f = new Fixture(CollectorKind.BAKER, TableKind.WEAK);
    f.put(TestHeaps.numbered(f.heap, 0), 0);
    for (int steps = 0; steps < 1000 && f.count() > 0; steps++) {
      f.heap.step();
    }
    assertThat(f.count()).isZero();
  }
}
