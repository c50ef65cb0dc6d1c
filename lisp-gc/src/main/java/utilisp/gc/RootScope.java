package utilisp.gc;

/** Roots and dynamic bindings that last until the end of a {@code try} block. */
public final class RootScope implements AutoCloseable {
  private final Heap heap;
  private final int base;

  RootScope(Heap heap) {
    this.heap = heap;
    this.base = heap.roots.top;
  }

  public Root hold(int word) {
    return new Root(heap.roots, heap.push(word));
  }

  /** Binds a symbol other than {@code nil} and {@code t}. */
  public void bind(int symbol, int value) {
    heap.bind(symbol, value);
  }

  /** Pops all that was pushed since the scope opened, and undoes the bindings among it. */
  @Override
  public void close() {
    heap.unwindTo(base);
  }
}
