package utilisp.core.vm;

/** A code piece that is written in Java, and takes a number of arguments known from the start. */
public abstract class JavaFunction extends NativeFunction {
  private final int minArgs;
  private final int maxArgs;

  protected JavaFunction(int minArgs, int maxArgs) {
    this.minArgs = minArgs;
    this.maxArgs = maxArgs;
  }

  @Override
  public final int minArgs() {
    return minArgs;
  }

  @Override
  public final int maxArgs() {
    return maxArgs;
  }
}
