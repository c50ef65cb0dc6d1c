package utilisp.gc.verify;

import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.verify.FaultReporter.Moment;

/**
 * Checks that a heap is sound: its structure is as its collector requires, and every root and every
 * slot that the roots lead to holds a well-formed word whose object exists.
 *
 * <p>As a listener it checks before and after each pause, which tells a fault of the program from
 * one of the collector. It changes nothing, and its cost follows the used part of the heap.
 */
public final class HeapVerifier implements GcListener {
  private final ObjectIndex index = new ObjectIndex();

  /**
   * Checks the heap now.
   *
   * @throws BrokenHeapException for the first broken word
   */
  public static void verify(Heap heap) {
    new HeapVerifier().check(heap, Moment.ON_REQUEST);
  }

  @Override
  public void pauseStarting(Heap heap) {
    check(heap, Moment.BEFORE_PAUSE);
  }

  @Override
  public void pauseEnded(Heap heap, GcEvent event) {
    check(heap, Moment.AFTER_PAUSE);
  }

  private void check(Heap heap, Moment moment) {
    new HeapAudit(heap, index, new FaultReporter(heap, moment)).run();
  }
}
