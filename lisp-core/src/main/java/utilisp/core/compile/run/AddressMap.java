package utilisp.core.compile.run;

import static utilisp.gc.table.Hashing.GOLDEN_RATIO;

import java.util.Arrays;

/** A map from words to positive numbers, true until objects next move. It makes no garbage. */
public final class AddressMap {
  public static final int MISSING = 0;

  private static final int FIRST_BITS = 6;

  private int bits = FIRST_BITS;
  private int[] keys = new int[1 << bits];
  private int[] values = new int[1 << bits];
  private int size;

  public int get(int word) {
    return values[find(word)];
  }

  public void put(int word, int value) {
    int at = find(word);
    size += values[at] == MISSING ? 1 : 0;
    keys[at] = word;
    values[at] = value;
    if (size > values.length / 2) {
      grow();
    }
  }

  public void clear() {
    Arrays.fill(values, MISSING);
    size = 0;
  }

  private int find(int word) {
    int at = (word * GOLDEN_RATIO) >>> (Integer.SIZE - bits);
    while (values[at] != MISSING && keys[at] != word) {
      at = (at + 1) & (values.length - 1);
    }
    return at;
  }

  private void grow() {
    int[] oldKeys = keys;
    int[] oldValues = values;
    keys = new int[1 << ++bits];
    values = new int[1 << bits];
    size = 0;
    for (int i = 0; i < oldKeys.length; i++) {
      if (oldValues[i] != MISSING) {
        put(oldKeys[i], oldValues[i]);
      }
    }
  }
}
