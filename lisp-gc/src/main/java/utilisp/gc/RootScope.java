package utilisp.gc;

/** Roots and dynamic bindings that last until the end of a {@code try} block. */
public final class RootScope implements AutoCloseable {
  private final Roots roots;
  private final int base;

  RootScope(Heap heap) {
    this.roots = heap.roots;
    this.base = roots.top;
  }

  public Root hold(int word) {
    return new Root(roots, roots.heap.push(word));
  }

  /** Binds a symbol other than {@code nil} and {@code t}. */
  public void bind(int symbol, int value) {
    roots.heap.bind(symbol, value);
  }

  /** Pops all that was pushed since the scope opened, and undoes the bindings among it. */
  @Override
  public void close() {
    roots.heap.unwindTo(base);
  }
}
