package utilisp.gc;

/** The heap or the root stack is full, and no {@link HeapClient} has another way to say so. */
public final class OutOfSpaceException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public OutOfSpaceException(String message) {
    super(message);
  }
}
