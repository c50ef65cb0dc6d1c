package utilisp.gc.table;

import utilisp.gc.Heap;

/** Compares lists element by element, and counts the work that a table asks for. */
public final class CountingKeys implements Equivalence {
  private final Heap heap;
  public long digests;
  long comparisons;

  public CountingKeys(Heap heap) {
    this.heap = heap;
  }

  @Override
  public boolean same(int first, int second) {
    comparisons++;
    while (heap.isCons(first) && heap.isCons(second) && heap.car(first) == heap.car(second)) {
      first = heap.cdr(first);
      second = heap.cdr(second);
    }
    return first == second;
  }

  @Override
  public void digest(int key, KeyHash hash) {
    digests++;
    for (; heap.isCons(key) && hash.takeStep(); key = heap.cdr(key)) {
      hash.addIdentity(heap.car(key));
    }
    if (!heap.isCons(key)) {
      hash.addIdentity(key);
    }
  }
}
