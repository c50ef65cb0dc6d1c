package utilisp.gc.table;

import static utilisp.gc.table.Entries.CODE;
import static utilisp.gc.table.Entries.KEY;
import static utilisp.gc.table.Entries.NEXT_IN_BUCKET;
import static utilisp.gc.table.Entries.NEXT_YOUNG;
import static utilisp.gc.table.Entries.NONE;
import static utilisp.gc.table.Entries.VACANT;
import static utilisp.gc.table.Entries.VALUE;
import static utilisp.gc.table.TableFields.ARRAY;
import static utilisp.gc.table.TableFields.COUNT;
import static utilisp.gc.table.TableFields.COUNT_EPOCH;
import static utilisp.gc.table.TableFields.EPOCH;
import static utilisp.gc.table.TableFields.FIRST_YOUNG;
import static utilisp.gc.table.TableFields.KIND;
import static utilisp.gc.table.TableFields.LAST;
import static utilisp.gc.table.TableFields.REACH;
import static utilisp.gc.table.TableFields.TENURED_EPOCH;

import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.PauseKind;
import utilisp.gc.Word;

/**
 * Finds keys, and keeps each entry filed under its key's present hash. Nothing here allocates.
 *
 * <p>No collector knows of tables: a table catches up at its first use after a pause. After a
 * scavenge it visits only its young entries, and after any other move all of them, so the work is
 * never more than a constant times what the collector has just done. An incremental collector keeps
 * every {@link Heap#identity} as it is, so there is nothing to catch up with.
 */
final class TableIndex implements GcListener {
  static final int FIRST_REACH = 64;

  private static final int MAX_REACH = 1 << 24;
  private static final int REACH_FACTOR = 4;

  /** Unequal keys that may share a hash that was cut short, before the table looks further. */
  private static final int TOLERATED_COLLISIONS = 3;

  private static final int ENTRIES_PRUNED_PER_PAUSE = 256;

  private final Heap heap;
  private final Entries entries;
  private final Equivalence equivalence;
  private final KeyHash hash;

  /** Counted because a collector that moves nothing can still break the entries of a weak table. */
  private long fullPauses;

  TableIndex(Heap heap, Entries entries, Equivalence equivalence) {
    this.heap = heap;
    this.entries = entries;
    this.equivalence = equivalence;
    this.hash = new KeyHash(heap);
  }

  @Override
  public void pauseEnded(Heap paused, GcEvent event) {
    fullPauses += event.kind() == PauseKind.FULL ? 1 : 0;
  }

  /** The key's entry, or {@code NONE}. */
  int find(int table, int key) {
    return find(table, key, is(table, TableKind.EQUAL));
  }

  /** Unless it compares contents, it finds only the very same key. */
  int find(int table, int key, boolean comparesContents) {
    catchUp(table);
    int array = heap.slot(table, ARRAY);
    int code = codeOf(table, key);
    int collisions = 0;
    int entry = entries.firstInBucket(array, code);
    for (; entry != NONE; entry = entries.number(array, entry, NEXT_IN_BUCKET)) {
      if (entries.number(array, entry, CODE) == code && !isDead(table, entry)) {
        int other = keyOf(table, entry);
        if (other == key || (comparesContents && equivalence.same(other, key))) {
          return entry;
        }
        collisions++;
      }
    }
    if (collisions > TOLERATED_COLLISIONS && hash.wasCutShort() && get(table, REACH) < MAX_REACH) {
      set(table, REACH, get(table, REACH) * REACH_FACTOR);
      refileAll(table, true);
    }
    return NONE;
  }

  /** Adds an entry for an absent key, given room for it. */
  void append(int table, int key, int keyWord, int valueWord) {
    catchUp(table);
    int array = heap.slot(table, ARRAY);
    int entry = get(table, LAST) + 1;
    entries.setWord(array, entry, KEY, keyWord);
    entries.setWord(array, entry, VALUE, valueWord);
    set(table, LAST, entry);
    set(table, COUNT, get(table, COUNT) + 1);
    file(table, entry, key);
  }

  /** Vacates an entry. It stays in the young list until that is next walked. */
  void vacate(int table, int entry) {
    int array = heap.slot(table, ARRAY);
    entries.unlink(array, entry);
    entries.setWord(array, entry, KEY, VACANT);
    entries.setWord(array, entry, VALUE, Word.NIL);
    set(table, COUNT, get(table, COUNT) - 1);
  }

  /** Gives the table a new array, which gets the living entries in their order. */
  void moveTo(int table, int target) {
    int array = heap.slot(table, ARRAY);
    int moved = 0;
    for (int entry = 1; entry <= get(table, LAST); entry++) {
      if (!isDead(table, entry)) {
        moved++;
        for (int field = KEY; field <= CODE; field++) {
          entries.setWord(target, moved, field, entries.word(array, entry, field));
        }
      }
    }
    heap.setSlot(table, ARRAY, target);
    set(table, LAST, moved);
    refileAll(table, false);
  }

  /**
   * Exact after a full collection. After a lesser pause a weak table looks only at its young
   * entries and a few of the others, in turn.
   */
  int count(int table) {
    if (is(table, TableKind.WEAK)) {
      if (!TableFields.isAt(heap, table, COUNT_EPOCH, fullPauses)) {
        dropAllDead(table);
      } else if (heap.slot(table, TableFields.PRUNED_AT)
          != Word.fixnum((int) heap.monitor.pauses())) {
        dropSomeDead(table);
      }
    }
    return get(table, COUNT);
  }

  /** Reads no key, since an incremental collector keeps for a whole cycle what has been read. */
  void dropAllDead(int table) {
    for (int entry = get(table, LAST); entry != NONE; entry--) {
      vacateIfBroken(table, entry);
    }
    TableFields.stamp(heap, table, COUNT_EPOCH, fullPauses);
  }

  private void dropSomeDead(int table) {
    int array = heap.slot(table, ARRAY);
    for (int entry = get(table, FIRST_YOUNG);
        entry != NONE;
        entry = entries.number(array, entry, NEXT_YOUNG)) {
      vacateIfBroken(table, entry);
    }
    int last = get(table, LAST);
    int entry = get(table, TableFields.PRUNED_ENTRY);
    for (int left = Math.min(last, ENTRIES_PRUNED_PER_PAUSE); left > 0; left--) {
      entry = entry < last ? entry + 1 : 1;
      vacateIfBroken(table, entry);
    }
    set(table, TableFields.PRUNED_ENTRY, entry);
    set(table, TableFields.PRUNED_AT, (int) heap.monitor.pauses());
  }

  private void catchUp(int table) {
    if (TableFields.isAt(heap, table, EPOCH, heap.moveEpoch())) {
      return;
    }
    if (get(table, TableFields.HAS_ADDRESSES) == 0
        || TableFields.isAt(heap, table, TENURED_EPOCH, heap.tenuredEpoch())) {
      refileYoung(table);
    } else {
      refileAll(table, false);
    }
  }

  boolean is(int table, TableKind kind) {
    return get(table, KIND) == kind.ordinal();
  }

  /** Whether the entry is vacant, or has lost its key to the collector. */
  boolean isDead(int table, int entry) {
    int word = entries.word(heap.slot(table, ARRAY), entry, KEY);
    return word == VACANT || (is(table, TableKind.WEAK) && heap.weakness.isBroken(word));
  }

  int keyOf(int table, int entry) {
    int word = entries.word(heap.slot(table, ARRAY), entry, KEY);
    return is(table, TableKind.WEAK) ? heap.weakness.key(word) : word;
  }

  private void vacateIfBroken(int table, int entry) {
    if (isDead(table, entry) && entries.word(heap.slot(table, ARRAY), entry, KEY) != VACANT) {
      vacate(table, entry);
    }
  }

  private void refileYoung(int table) {
    int array = heap.slot(table, ARRAY);
    int entry = get(table, FIRST_YOUNG);
    set(table, FIRST_YOUNG, NONE);
    while (entry != NONE) {
      int next = entries.number(array, entry, NEXT_YOUNG);
      if (!isDead(table, entry)) {
        entries.unlink(array, entry);
        file(table, entry, keyOf(table, entry));
      } else {
        vacateIfBroken(table, entry);
      }
      entry = next;
    }
    stamp(table);
  }

  /** Rebuilds every chain. A code that no address went into is kept, unless all must be new. */
  private void refileAll(int table, boolean allNew) {
    int array = heap.slot(table, ARRAY);
    entries.unlinkAll(array);
    set(table, FIRST_YOUNG, NONE);
    int count = 0;
    for (int entry = 1, last = get(table, LAST); entry <= last; entry++) {
      if (isDead(table, entry)) {
        entries.setWord(array, entry, KEY, VACANT);
        continue;
      }
      int code = entries.number(array, entry, CODE);
      if (allNew || (code & KeyHash.BY_ADDRESS) != 0) {
        file(table, entry, keyOf(table, entry));
      } else {
        entries.link(array, entry, code);
      }
      count++;
    }
    set(table, COUNT, count);
    stamp(table);
  }

  private void file(int table, int entry, int key) {
    int array = heap.slot(table, ARRAY);
    int code = codeOf(table, key);
    entries.link(array, entry, code);
    if ((code & KeyHash.BY_ADDRESS) != 0) {
      set(table, TableFields.HAS_ADDRESSES, 1);
    }
    if (hash.isYoung()) {
      entries.setNumber(array, entry, NEXT_YOUNG, get(table, FIRST_YOUNG));
      set(table, FIRST_YOUNG, entry);
    }
  }

  private int codeOf(int table, int key) {
    hash.start(get(table, REACH));
    if (is(table, TableKind.EQUAL)) {
      equivalence.digest(key, hash);
    } else {
      hash.addIdentity(key);
    }
    return hash.code();
  }

  private void stamp(int table) {
    TableFields.stamp(heap, table, EPOCH, heap.moveEpoch());
    TableFields.stamp(heap, table, TENURED_EPOCH, heap.tenuredEpoch());
  }

  private int get(int table, int field) {
    return TableFields.get(heap, table, field);
  }

  private void set(int table, int field, int number) {
    TableFields.set(heap, table, field, number);
  }
}
