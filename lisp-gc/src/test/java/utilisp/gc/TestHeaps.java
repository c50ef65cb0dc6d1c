package utilisp.gc;

import utilisp.gc.verify.HeapVerifier;

/** Heaps and data for tests. */
public final class TestHeaps {
  private TestHeaps() {}

  public static Heap fixed(CollectorKind kind, long bytes) {
    return kind.newHeap(HeapOptions.DEFAULT.withSizes(bytes, bytes));
  }

  /** A fixed heap that is verified at every pause. */
  public static Heap verified(CollectorKind kind, long bytes) {
    Heap heap = fixed(kind, bytes);
    heap.monitor.addListener(new HeapVerifier());
    return heap;
  }

  /** A root that lasts as long as the heap. */
  public static Root hold(Heap heap, int word) {
    return heap.openScope().hold(word);
  }

  /** A new cons whose car is the number. */
  public static int numbered(Heap heap, int number) {
    return heap.cons(Word.fixnum(number), Word.NIL);
  }

  public static int numberOf(Heap heap, int numbered) {
    return Word.fixnumValue(heap.car(numbered));
  }

  /** A list of the numbers from {@code length - 1} down to 0. */
  public static int countdown(Heap heap, int length) {
    int list = Word.NIL;
    for (int i = 0; i < length; i++) {
      list = heap.cons(Word.fixnum(i), list);
    }
    return list;
  }

  /** Makes and drops this many conses. */
  public static void churn(Heap heap, long conses) {
    for (long i = 0; i < conses; i++) {
      heap.cons(Word.NIL, Word.NIL);
    }
  }
}
