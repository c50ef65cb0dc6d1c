package utilisp.gc;

/** Watches a collector work. It may look at the heap, but may not allocate in it. */
public interface GcListener {
  /** The heap is sound and nothing has been collected yet. */
  default void pauseStarting(Heap heap) {}

  /** The heap is in the collector's hands: only its raw memory may be read. */
  default void passEnded(Heap heap, Pass pass) {}

  /** The heap is sound again. */
  default void pauseEnded(Heap heap, GcEvent event) {}
}
