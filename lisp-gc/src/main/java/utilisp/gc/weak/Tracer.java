package utilisp.gc.weak;

import utilisp.gc.Word;

/** What {@link WeakPhases} needs of a marker or a copier. No argument is a fixnum or a marker. */
public interface Tracer {
  /**
   * The address of the object's anchor: a word that this tracer reads whenever it meets the object,
   * and whose top bits are never those of a bound symbol. For an interior pointer, its vector's.
   */
  default int anchor(int pointer) {
    return Word.address(pointer);
  }

  /**
   * Whether the object is marked, copied or outside the collected space, as {@code nil} and {@code
   * t} are. Never asked of an awaited object.
   */
  boolean isReached(int pointer);

  /**
   * Whether a reached object was so when the tracer last had nothing to drain. Only a tracer that
   * lets the program run in between needs to tell.
   */
  default boolean isScanned(int pointer) {
    return true;
  }

  /**
   * Marks or copies the object unless it is reached, and returns the pointer to use from now on.
   * What the object points to may be left for {@link #drain}.
   */
  int trace(int pointer);

  /** Traces all that {@link #trace} left. It must cost in proportion to that, not to the heap. */
  void drain();

  /** Hears that a slot of a reached weak object now holds what {@link #trace} returned. */
  default void slotTraced(int cell) {}
}
