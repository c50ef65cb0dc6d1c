package utilisp.gc.object;

import utilisp.gc.Word;

/**
 * Gives each key of a cache two rows: the one in the highest bits of its hash, and a second. Keys
 * that meet in one row would otherwise put each other out for ever.
 */
public final class TwoRows {
  /** Prime, so that it does not beat with a cycle of keys. */
  private static final int SECOND_EVERY = 5;

  private final int rowBits;
  private int conflicts;

  public TwoRows(int rowBits) {
    this.rowBits = rowBits;
  }

  public int second(int hash) {
    return (hash << rowBits) >>> (Integer.SIZE - rowBits);
  }

  /**
   * The row for a key that is in neither. Mostly it is the first, which is quicker to find and may
   * well hold a key that has since moved. A row is vacant if its cell in the column is {@code nil}.
   */
  public int toFill(int hash, int[] column) {
    int first = hash >>> (Integer.SIZE - rowBits);
    return column[first] == Word.NIL || ++conflicts % SECOND_EVERY != 0 ? first : second(hash);
  }
}
