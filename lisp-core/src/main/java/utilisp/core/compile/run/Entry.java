package utilisp.core.compile.run;

/**
 * The way into a function for compiled code. One signature serves all: arguments that are left out
 * are {@code Word.ABSENT}, and those after the fourth go through {@link Linker#extraArguments}.
 */
public abstract class Entry {
  /** A <em>way</em> is a bit for a count of arguments below this, in a closed call or another. */
  static final int COUNTS = Integer.SIZE / 2;

  static final int ANY_WAY = -1;

  /** The ways in which it can be called. */
  int ways = ANY_WAY;

  /** Returns the value or {@code Word.SIGNAL}. The caller has made sure that the count fits. */
  public abstract int call(int sp, int a, int b, int c, int d);

  /**
   * The same from speculating code. What cannot run unnoticed has the {@link Deoptimizer} defer the
   * call.
   */
  public int callClosed(int sp, int a, int b, int c, int d) {
    throw new IllegalStateException("speculating code has called " + this);
  }

  /** No bit at all for a count that is too large. */
  public static int way(int count, boolean closed) {
    return count < COUNTS ? 1 << (closed ? COUNTS + count : count) : 0;
  }

  final void limitWays(int minArgs, int maxArgs, boolean closed) {
    ways = 0;
    for (int count = minArgs; count < COUNTS && (maxArgs < 0 || count <= maxArgs); count++) {
      ways |= way(count, false) | way(count, closed);
    }
  }
}
