package utilisp.gc.table;

/**
 * The language's {@code equal}, for tables of that kind. Neither method may allocate in the heap.
 */
public interface Equivalence {
  boolean same(int first, int second);

  /**
   * Adds the key's parts to the hash, so that keys that are the same add the same parts. It stops
   * when {@link KeyHash#takeStep} says so.
   */
  void digest(int key, KeyHash hash);
}
