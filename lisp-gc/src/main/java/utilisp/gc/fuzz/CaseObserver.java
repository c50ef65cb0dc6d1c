package utilisp.gc.fuzz;

import utilisp.gc.Heap;

/** Follows one case of the random test, as a replay does. */
public interface CaseObserver {
  default void heapMade(Heap heap) {}

  /** Hears of an operation, as Lisp in which {@code r0} to {@code r15} are variables. */
  default void operationStarting(String lisp) {}
}
