package utilisp.repl.record;

import org.jspecify.annotations.Nullable;

/**
 * Hears what rewritten code does to any {@code int[]}, of which the heap is one. Each call comes
 * just before the access, and only for one that is in bounds.
 */
public interface ArrayObserver {
  void reading(int[] array, int index);

  void writing(int[] array, int index, int word);

  void copying(int[] source, int from, int[] target, int to, int length);

  void filling(int[] array, int from, int to, int word);

  /** Whether {@link #reaching} is wanted, which makes the code several times slower. */
  default boolean wantsSites() {
    return false;
  }

  /**
   * The code is about to make a call, or to store into an array of any type.
   *
   * @param self null in a static method and in a constructor
   * @param locals the values of the variables that {@link RewrittenSite#localNames} lists
   */
  default void reaching(RewrittenSite site, @Nullable Object self, int[] locals) {}
}
