package utilisp.core.compile.run;

import java.util.Arrays;
import utilisp.core.compile.ir.Aspect;
import utilisp.gc.Word;

/**
 * The addresses that compiled code depends on, each with its {@link Aspect}s; true until objects
 * next move. Every {@code rplacd} asks, so a table of one byte for many addresses answers first.
 */
final class WatchedObjects {
  private static final int FILTER_BYTES = 1 << 16;

  /** Objects are at least two words apart. */
  private static final int ADDRESS_SHIFT = Word.LOW_BITS + 1;

  private final byte[] filter = new byte[FILTER_BYTES];
  private final AddressMap aspects = new AddressMap();

  void add(int word, int bits) {
    filter[indexOf(word)] |= (byte) bits;
    aspects.put(word, aspects.get(word) | bits);
  }

  boolean mayContain(int word, int bit) {
    return (filter[indexOf(word)] & bit) != 0;
  }

  boolean contains(int word, int bit) {
    return (aspects.get(word) & bit) != 0;
  }

  void clear() {
    Arrays.fill(filter, (byte) 0);
    aspects.clear();
  }

  private static int indexOf(int word) {
    return word >>> ADDRESS_SHIFT & (FILTER_BYTES - 1);
  }
}
