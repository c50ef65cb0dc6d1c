package utilisp.gc;

/** A cell of the root stack: the way to hold a word across an allocation or a call into Lisp. */
public final class Root {
  private final int[] stack;
  private final int cell;

  Root(int[] stack, int cell) {
    this.stack = stack;
    this.cell = cell;
  }

  /** The word as it is now. It is stale again after the next allocation. */
  public int get() {
    return stack[cell];
  }

  public void set(int word) {
    stack[cell] = word;
  }
}
