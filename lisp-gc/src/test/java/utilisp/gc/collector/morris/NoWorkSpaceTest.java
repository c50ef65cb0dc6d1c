package utilisp.gc.collector.morris;

import static org.assertj.core.api.Assertions.assertThat;
import static utilisp.gc.Word.NIL;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;

/** A collection takes no Java memory but its fixed state and its event record. */
class NoWorkSpaceTest {
  private static final int SMALL_BYTES = 256 << 10;
  private static final int FIXED_COST_BYTES = 2048;

  @Test
  void collectorAllocatesNoMoreOnAHundredTimesTheData() {
    // The first collection loads classes.
    allocatedByCollection(SMALL_BYTES);
    assertThat(allocatedByCollection(SMALL_BYTES)).isBetween(1L, (long) FIXED_COST_BYTES);
    assertThat(allocatedByCollection(100 * SMALL_BYTES)).isLessThan(FIXED_COST_BYTES);
  }

  /** Fills half a heap with a deep chain of all sorts of objects, and garbage between them. */
  private static long allocatedByCollection(int bytes) {
    Heap heap = CollectorKind.MORRIS.newHeap(HeapOptions.DEFAULT.withSizes(bytes, bytes));
    int chain = NIL;
    for (int i = 0; heap.usedBytes() < bytes / 2; i++) {
      int vector = heap.newVector(2);
      heap.setElement(vector, 0, chain);
      heap.newVector(1);
      int key = i % 4 == 0 ? heap.newSymbol(NIL) : heap.cons(NIL, NIL);
      heap.setElement(vector, 1, heap.weakness.newEphemeron(key, vector, NIL));
      heap.cons(NIL, NIL);
      chain = heap.cons(heap.reference(vector, 1), i % 2 == 0 ? key : NIL);
    }
    heap.push(chain);
    assertThat(heap.monitor.pauses()).isZero();

    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    heap.collect();
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;
    assertThat(heap.usedBytes()).isBetween(bytes / 4L, bytes / 2L);
    return allocated;
  }
}
