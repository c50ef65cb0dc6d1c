package utilisp.gc;

/**
 * A collector, as {@link CollectorKind} makes it: by a public constructor that takes {@link
 * HeapOptions} and a {@link GcMonitor}.
 */
public interface HeapOwner {
  /** The heap that it manages. */
  Heap heap();
}
