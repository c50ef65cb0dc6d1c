package utilisp.gc.composite;

/**
 * What a {@link CompositeHeap} asks of its collector. Sizing and stress are the heap's business.
 */
public interface CompositeCollector {
  /** Into how many equal spaces the heap is cut. The objects are all in one of them. */
  int spaces();

  /** Reclaims all that is unreachable, reports its passes and says where the rest now lies. */
  Bounds collect(CompositeObjects heap);
}
