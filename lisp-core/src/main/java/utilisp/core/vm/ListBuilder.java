package utilisp.core.vm;

import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** Builds a list from front to back, in roots of the given scope. */
public final class ListBuilder {
  private final Heap heap;
  private final Root first;
  private final Root last;

  public ListBuilder(Heap heap, RootScope scope) {
    this.heap = heap;
    this.first = scope.hold(Word.NIL);
    this.last = scope.hold(Word.NIL);
  }

  /** Allocates. */
  public void add(int element) {
    int cell = heap.cons(element, Word.NIL);
    attach(cell);
    last.set(cell);
  }

  public int list() {
    return first.get();
  }

  /** The list, with {@code tail} as its last cdr. */
  public int endWith(int tail) {
    attach(tail);
    return first.get();
  }

  private void attach(int rest) {
    if (last.get() == Word.NIL) {
      first.set(rest);
    } else {
      heap.setFreshCdr(last.get(), rest);
    }
  }
}
