package utilisp.gc;

/**
 * A call that a collection has made due. Its words are stale after the next allocation.
 *
 * @param value {@link WeakFormat#NO_VALUE} if the function is a finalizer
 */
public record DueCall(int function, int key, int value) {
  /** Whether the function takes the value as well as the key. */
  public boolean takesValue() {
    return value != WeakFormat.NO_VALUE;
  }
}
