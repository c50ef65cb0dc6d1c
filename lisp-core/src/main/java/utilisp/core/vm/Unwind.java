package utilisp.core.vm;

/**
 * Carries a non-local exit through Java code that does not test for {@code Word.SIGNAL}. It says
 * nothing itself: {@link Exits} knows where the exit is going.
 */
public sealed class Unwind extends RuntimeException permits Detour {
  private static final long serialVersionUID = 1;

  Unwind() {
    super(null, null, false, false);
  }
}
