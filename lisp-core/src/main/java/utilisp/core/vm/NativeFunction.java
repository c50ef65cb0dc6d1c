package utilisp.core.vm;

/** The Java side of a code piece that is not predefined: compiled code, or a host's function. */
public abstract class NativeFunction {
  public static final int NO_LIMIT = -1;

  public abstract int minArgs();

  /** Or {@link #NO_LIMIT}. */
  public abstract int maxArgs();

  public final boolean accepts(int count) {
    return count >= minArgs() && (maxArgs() < 0 || count <= maxArgs());
  }

  /** The size of the code in bytes, where that means something. */
  public int size() {
    return 0;
  }

  /**
   * Runs on the arguments that lie in the root stack from {@code base} up to {@code Roots.top}, and
   * whose count fits. Returns the value, or {@code Word.SIGNAL}.
   */
  public abstract int apply(int base, int count);

  /** Called once the code piece has died. It may not allocate. */
  public void release() {}
}
