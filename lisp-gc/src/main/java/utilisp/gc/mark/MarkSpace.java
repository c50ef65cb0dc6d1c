package utilisp.gc.mark;

/** What a {@link ScanningMarker} needs to know of a heap. Objects go by their addresses. */
public interface MarkSpace {
  /** No object. */
  int NONE = -1;

  /**
   * Marks the object that a word leads into, if it leads into one that is not marked yet. Whatever
   * must happen once for each live object belongs here.
   *
   * @return the object's address if it was marked just now and has slots to scan, or else {@link
   *     #NONE}
   */
  int mark(int word);

  /**
   * Passes the word in each strong slot of a marked object to {@link ScanningMarker#reach}, last
   * slot first: the stack then stays shallow along a list. One object may be scanned many times.
   */
  void scan(int address, ScanningMarker marker);

  /** The lowest marked object above this one. It is asked only when there is one. */
  int nextMarked(int address);
}
