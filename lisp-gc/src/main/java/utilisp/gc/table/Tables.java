package utilisp.gc.table;

import static utilisp.gc.table.Entries.KEY;
import static utilisp.gc.table.Entries.NONE;
import static utilisp.gc.table.Entries.VALUE;
import static utilisp.gc.table.TableFields.ARRAY;
import static utilisp.gc.table.TableFields.COUNT;
import static utilisp.gc.table.TableFields.KIND;
import static utilisp.gc.table.TableFields.LAST;

import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * The hash tables of one heap; make one instance for it. Entries keep the order in which they were
 * added, so nothing that a program sees depends on an address. Methods that allocate say so, and
 * protect their arguments. None checks a type.
 */
public final class Tables {
  private static final TableKind[] KINDS = TableKind.values();
  private static final int MIN_CAPACITY = 4;

  /** A table shrinks when less than this part of it is in use. */
  private static final int SPARSE_DIVISOR = 8;

  /** An array is large when it takes more than this part of the heap. */
  private static final int LARGE_DIVISOR = 8;

  private final Heap heap;
  private final Entries entries;
  private final TableIndex index;

  public Tables(Heap heap, Equivalence equivalence) {
    this.heap = heap;
    entries = new Entries(heap);
    index = new TableIndex(heap, entries, equivalence);
    heap.monitor.addListener(index);
  }

  /** Stops listening to a heap that is about to be replaced. */
  public void release() {
    heap.monitor.removeListener(index);
  }

  /** Allocates an empty table. */
  public int newTable(TableKind kind) {
    int table = heap.allocate(Kind.TABLE, TableFields.SIZE);
    TableFields.set(heap, table, KIND, kind.ordinal());
    TableFields.set(heap, table, TableFields.REACH, TableIndex.FIRST_REACH);
    return table;
  }

  public TableKind kind(int table) {
    return KINDS[TableFields.get(heap, table, KIND)];
  }

  /** Exact after a full collection; between two, a weak table may still count a dead entry. */
  public int count(int table) {
    return index.count(table);
  }

  /** The key's value, or {@code otherwise}. */
  public int get(int table, int key, int otherwise) {
    int entry = index.find(table, key);
    return entry == NONE ? otherwise : valueOf(table, entry);
  }

  /** May allocate. The table is as it was if that fails. An {@code equal} key must be complete. */
  public void put(int table, int key, int value) {
    putAt(index.find(table, key), table, key, value);
  }

  /**
   * Like {@link #put}, for rebuilding a table. It compares no contents: keys may have become equal,
   * or circular, since they were entered.
   */
  public void restore(int table, int key, int value) {
    putAt(index.find(table, key, false), table, key, value);
  }

  private void putAt(int entry, int table, int key, int value) {
    if (entry != NONE && index.is(table, TableKind.WEAK)) {
      heap.weakness.setValue(entries.word(heap.slot(table, ARRAY), entry, KEY), value);
    } else if (entry != NONE) {
      entries.setWord(heap.slot(table, ARRAY), entry, VALUE, value);
    } else if (index.is(table, TableKind.WEAK) || needsResizing(table)) {
      addAllocating(table, key, value);
    } else {
      index.append(table, key, key, value);
    }
  }

  /** Returns whether the key was there. May allocate, to give room back. */
  public boolean remove(int table, int key) {
    int entry = index.find(table, key);
    if (entry != NONE) {
      index.vacate(table, entry);
    }
    if (isSparse(table)) {
      resize(table);
    }
    return entry != NONE;
  }

  /** Allocates a list of the keys, in the order added. */
  public int keyList(int table) {
    try (RootScope scope = heap.openScope()) {
      Root held = scope.hold(table);
      int list = Word.NIL;
      for (int entry = TableFields.get(heap, table, LAST); entry != NONE; entry--) {
        if (!index.isDead(held.get(), entry)) {
          list = heap.cons(index.keyOf(held.get(), entry), list);
        }
      }
      return list;
    }
  }

  /** Gives the entries in the order added; {@link #restore} in that order rebuilds the table. */
  public void forEachEntry(int table, EntryAction action) {
    for (int entry = 1; entry <= TableFields.get(heap, table, LAST); entry++) {
      if (!index.isDead(table, entry)) {
        action.accept(index.keyOf(table, entry), valueOf(table, entry));
      }
    }
  }

  private int valueOf(int table, int entry) {
    int array = heap.slot(table, ARRAY);
    return index.is(table, TableKind.WEAK)
        ? heap.weakness.value(entries.word(array, entry, KEY))
        : entries.word(array, entry, VALUE);
  }

  private void addAllocating(int table, int key, int value) {
    try (RootScope scope = heap.openScope()) {
      Root heldTable = scope.hold(table);
      Root heldKey = scope.hold(key);
      Root heldValue = scope.hold(value);
      if (needsResizing(table)) {
        resize(table);
      }
      if (index.is(heldTable.get(), TableKind.WEAK)) {
        int ephemeron = heap.weakness.newEphemeron(heldKey.get(), heldValue.get(), Word.NIL);
        index.append(heldTable.get(), heldKey.get(), ephemeron, Word.NIL);
      } else {
        index.append(heldTable.get(), heldKey.get(), heldKey.get(), heldValue.get());
      }
    }
  }

  private boolean needsResizing(int table) {
    return TableFields.get(heap, table, LAST) == capacity(table) || isSparse(table);
  }

  private boolean isSparse(int table) {
    return TableFields.get(heap, table, COUNT) < capacity(table) / SPARSE_DIVISOR;
  }

  private int capacity(int table) {
    return entries.capacity(heap.slot(table, ARRAY));
  }

  private void resize(int table) {
    try (RootScope scope = heap.openScope()) {
      Root held = scope.hold(table);
      if (index.is(table, TableKind.WEAK)) {
        index.dropAllDead(table);
      }
      if (mayBeGrowingForTheDead(table)) {
        heap.collect();
      }
      int array = entries.allocate(fittingCapacity(held.get()));
      index.moveTo(held.get(), array);
    }
  }

  /** Such a table could fill the heap with room for keys that the next collection finds dead. */
  private boolean mayBeGrowingForTheDead(int table) {
    return index.is(table, TableKind.WEAK)
        && fittingCapacity(table) > capacity(table)
        && Entries.bytes(fittingCapacity(table)) > heap.sizeBytes() / LARGE_DIVISOR;
  }

  /** Leaves at least a third free, so that a resizing is paid for by the additions before it. */
  private int fittingCapacity(int table) {
    int count = index.count(table);
    return Math.max(MIN_CAPACITY, 2 * Integer.highestOneBit(count + count / 2));
  }
}
