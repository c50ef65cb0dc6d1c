package utilisp.gc.mark;

/** Finds live objects. It may be called any number of times in one collection. */
public interface Marker {
  /** Marks all that a value leads to by strong slots, and returns when none is left to follow. */
  void markFrom(int value);
}
