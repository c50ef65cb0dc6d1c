package utilisp.gc.table;

import utilisp.gc.Heap;
import utilisp.gc.Word;

/** The slots of a table itself. All but {@link #ARRAY} are fixnums, of which {@code nil} is 0. */
public final class TableFields {
  /** The {@link Entries}, or {@code nil} before the first is added. */
  public static final int ARRAY = 0;

  public static final int KIND = 1;
  public static final int COUNT = 2;

  /** The number of the last entry added. Those before it may be vacant. */
  public static final int LAST = 3;

  public static final int FIRST_YOUNG = 4;

  /** How many parts of a key its hash looks at. */
  public static final int REACH = 5;

  /** Two slots each: the epochs at which all codes, and those of tenured keys, were right. */
  public static final int EPOCH = 6;

  public static final int TENURED_EPOCH = 8;

  /** Two slots: the number of full collections when a weak table last dropped all dead entries. */
  public static final int COUNT_EPOCH = 10;

  /**
   * Between those: the number of pauses when it last dropped some, and the entry that it came to.
   */
  public static final int PRUNED_AT = 12;

  public static final int PRUNED_ENTRY = 13;

  /** Whether an address has gone into any code: 1, or else 0. */
  public static final int HAS_ADDRESSES = 14;

  public static final int SIZE = 15;

  private static final int EPOCH_HALF_BITS = 28;

  private TableFields() {}

  static int get(Heap heap, int table, int field) {
    return Word.fixnumValue(heap.slot(table, field));
  }

  static void set(Heap heap, int table, int field, int number) {
    heap.setSlot(table, field, Word.fixnum(number));
  }

  static boolean isAt(Heap heap, int table, int field, long epoch) {
    return heap.slot(table, field) == Word.fixnum((int) epoch)
        && heap.slot(table, field + 1) == Word.fixnum((int) (epoch >> EPOCH_HALF_BITS));
  }

  static void stamp(Heap heap, int table, int field, long epoch) {
    set(heap, table, field, (int) epoch);
    set(heap, table, field + 1, (int) (epoch >> EPOCH_HALF_BITS));
  }
}
