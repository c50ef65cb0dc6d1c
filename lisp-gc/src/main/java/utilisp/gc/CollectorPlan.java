package utilisp.gc;

/**
 * A collector that can be chosen: its names, and how to make a heap that it manages. The bundled
 * ones are {@link CollectorKind}; plug-ins add others. Its {@code toString} is the heap's name and
 * the collector's, as {@code --list-gc} shows them.
 */
public interface CollectorPlan {
  /** The name for {@code --heap}. */
  String heapName();

  /** The name for {@code --gc}. */
  String collectorName();

  /** One line for {@code --list-gc}. */
  String description();

  /** Whether a {@link MarkerKind} applies. */
  boolean marks();

  /** An empty heap: {@code nil} and {@code t} are their own values, undefined and yet unnamed. */
  Heap newHeap(HeapOptions options);
}
