package utilisp.gc.heap.fusuma;

/**
 * The barriers that a {@link FusumaCollector} needs, and so which of its hooks the heap calls. The
 * others cost nothing.
 */
public enum Barriers {
  NONE,
  /** As {@link #WRITES}, but a cons that is cut from the allocation window goes unheard. */
  WRITES_BUT_NEW_CONSES,
  /** {@link FusumaCollector#store} and {@link FusumaCollector#allocated}. */
  WRITES,
  /** The hooks for reads as well. With these the program may run while a trace is under way. */
  READS_AND_WRITES
}
