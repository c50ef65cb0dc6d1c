package utilisp.gc.table;

import utilisp.gc.Heap;

/** The arithmetic of hashes. Every bit of a result depends on every bit that went in. */
public final class Hashing {
  /**
   * 2<sup>32</sup> divided by the golden ratio, which is odd. The top bits of a product with it are
   * hash enough for a cache.
   */
  public static final int GOLDEN_RATIO = 0x9e3779b9;

  private static final int FOLD = 15;

  private Hashing() {}

  /** For a given {@code hash}, no two values of {@code bits} give the same result. */
  public static int mix(int hash, int bits) {
    int mixed = (hash + bits + 1) * GOLDEN_RATIO;
    mixed = (mixed ^ (mixed >>> FOLD)) * GOLDEN_RATIO;
    return mixed ^ (mixed >>> FOLD);
  }

  /** Mixes in the whole payload of a string, a bignum or a flonum. */
  public static int mixPayload(int hash, Heap heap, int object) {
    int[] memory = heap.memory();
    int start = heap.payload(object);
    int end = start + heap.payloadWords(object);
    int mixed = hash;
    for (int cell = start; cell < end; cell++) {
      mixed = mix(mixed, memory[cell]);
    }
    return mixed;
  }
}
