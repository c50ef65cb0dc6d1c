package utilisp.gc.table;

import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * The array behind a table: entries in the order added, then as many buckets, each the head of a
 * chain of entries. An entry is named by its number, counted from 1.
 */
public final class Entries {
  /** Ends a chain. It is stored as {@code nil}, so that a new array needs no filling. */
  public static final int NONE = 0;

  /** The key; in a weak table, the ephemeron. {@link #VACANT} once removed. */
  public static final int KEY = 0;

  public static final int VALUE = 1;

  /** The {@link KeyHash#code} under which the entry is filed. */
  public static final int CODE = 2;

  public static final int NEXT_IN_BUCKET = 3;

  /** Links the entries whose codes a scavenge can change. */
  public static final int NEXT_YOUNG = 4;

  public static final int VACANT = Word.UNBOUND;

  public static final int ENTRY_WORDS = 5;

  private final Heap heap;

  Entries(Heap heap) {
    this.heap = heap;
  }

  /** The capacity must be a power of two. */
  int allocate(int capacity) {
    return heap.allocate(Kind.ARRAY, capacity * (ENTRY_WORDS + 1));
  }

  static long bytes(int capacity) {
    return (long) capacity * (ENTRY_WORDS + 1) * Word.BYTES;
  }

  int capacity(int array) {
    return array == Word.NIL ? 0 : heap.payloadWords(array) / (ENTRY_WORDS + 1);
  }

  int word(int array, int entry, int field) {
    return heap.slot(array, offset(entry, field));
  }

  void setWord(int array, int entry, int field, int word) {
    heap.setSlot(array, offset(entry, field), word);
  }

  int number(int array, int entry, int field) {
    return Word.fixnumValue(word(array, entry, field));
  }

  void setNumber(int array, int entry, int field, int number) {
    setWord(array, entry, field, Word.fixnum(number));
  }

  int firstInBucket(int array, int code) {
    return array == Word.NIL ? NONE : Word.fixnumValue(heap.slot(array, bucket(array, code)));
  }

  /** Puts an entry at the head of the code's chain. */
  void link(int array, int entry, int code) {
    int bucket = bucket(array, code);
    setNumber(array, entry, CODE, code);
    setWord(array, entry, NEXT_IN_BUCKET, heap.slot(array, bucket));
    heap.setSlot(array, bucket, Word.fixnum(entry));
  }

  void unlink(int array, int entry) {
    int link = bucket(array, number(array, entry, CODE));
    while (heap.slot(array, link) != Word.fixnum(entry)) {
      link = offset(Word.fixnumValue(heap.slot(array, link)), NEXT_IN_BUCKET);
    }
    heap.setSlot(array, link, word(array, entry, NEXT_IN_BUCKET));
  }

  /** Empties every chain. */
  void unlinkAll(int array) {
    int capacity = capacity(array);
    for (int bucket = 0; bucket < capacity; bucket++) {
      heap.setSlot(array, capacity * ENTRY_WORDS + bucket, Word.NIL);
    }
  }

  private int bucket(int array, int code) {
    int capacity = capacity(array);
    return capacity * ENTRY_WORDS + (code & (capacity - 1));
  }

  private static int offset(int entry, int field) {
    return (entry - 1) * ENTRY_WORDS + field;
  }
}
