package utilisp.core.compile.run;

/**
 * A function that only passes its calls on to another code piece, which links may go straight to.
 */
public interface Stub {
  /** That code piece, or {@code nil} while there is none. */
  int target();
}
