package utilisp.gc;

/**
 * Where a heap without barriers keeps things, so that compiled code can reach into {@link
 * Heap#memory} itself. The fields of a cons or a symbol begin at its address. Any other object
 * begins with a tag, which no other word of the heap can equal.
 */
public interface DirectAccess {
  /** The first word of every object of this kind. */
  int tag(Kind kind);

  /** From an object's address to its payload, or to a vector's element 0. */
  int payloadOffset();

  /** From a vector's address to its length, which is a plain number. */
  int lengthOffset();
}
