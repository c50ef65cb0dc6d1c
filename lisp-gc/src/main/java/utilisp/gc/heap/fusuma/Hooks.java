package utilisp.gc.heap.fusuma;

/** Which of a {@link FusumaCollector}'s hooks the heap calls. The others cost nothing. */
public enum Hooks {
  NONE,
  /** {@link FusumaCollector#store} and {@link FusumaCollector#allocated}. */
  WRITES,
  /** The hooks for reads as well. With these the program may run while a trace is under way. */
  READS_AND_WRITES
}
