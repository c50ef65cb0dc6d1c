package utilisp.gc;

/** A whole collector: what it is, and how to make a heap that it manages. */
public interface Plan {
  /** One line for {@code --list-gc}. */
  String description();

  /** Whether it marks, so that a {@link MarkerKind} applies. */
  boolean marks();

  Heap newHeap(HeapOptions options, GcMonitor monitor);
}
