package utilisp.gc;

/** A cell of the root stack: the way to hold a word across an allocation or a call into Lisp. */
public final class Root {
  private final Roots roots;
  private final int cell;

  Root(Roots roots, int cell) {
    this.roots = roots;
    this.cell = cell;
  }

  /** The word as it is now. It is stale again after the next allocation. */
  public int get() {
    return roots.stack[cell];
  }

  public void set(int word) {
    roots.stack[cell] = word;
  }
}
