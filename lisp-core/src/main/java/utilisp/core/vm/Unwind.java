package utilisp.core.vm;

/**
 * Carries a non-local exit through Java code that does not test for {@code Word.SIGNAL}. It says
 * nothing itself: {@link Exits} knows where the exit is going.
 */
public final class Unwind extends RuntimeException {
  private static final long serialVersionUID = 1;

  Unwind() {
    super(null, null, false, false);
  }
}
