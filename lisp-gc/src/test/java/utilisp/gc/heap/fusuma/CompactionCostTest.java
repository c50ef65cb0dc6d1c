package utilisp.gc.heap.fusuma;

import static org.assertj.core.api.Assertions.assertThat;
import static utilisp.gc.Word.NIL;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.MarkerKind;
import utilisp.gc.Pass;
import utilisp.gc.Word;

/** Each collector pays the price that its paper names, and no other. */
class CompactionCostTest {
  private static final int SMALL_BYTES = 64 << 10;
  private static final long EVENT_BYTES = 2048;

  @ParameterizedTest
  @CsvSource({
    "FUSUMA, 2, 3",
    "JONKERS_SIMPLE, 3, 3",
    "JONKERS_QUEUE, 3, 3",
    "JONKERS_SPLIT, 2, 3",
    "LISP2, 4, 4",
    "LISP2_QUEUE, 3, 4",
    "MARK_SWEEP, 1, 3"
  })
  void scansAndWordsPerCons(CollectorKind kind, int scans, int consWords) {
    Heap heap = FusumaRows.fixedHeap(kind, SMALL_BYTES);
    heap.push(heap.cons(NIL, NIL));
    heap.collect();
    assertThat(heap.monitor.passes()).filteredOn(Pass::scansHeap).hasSize(scans);
    assertThat(heap.usedBytes()).isEqualTo((long) consWords * Word.BYTES);
  }

  @ParameterizedTest
  @MethodSource(FusumaRows.MARKING)
  void aHundredTimesTheDataNeedsNoMoreJavaMemory(CollectorKind kind) {
    // The first collection loads classes.
    javaBytesOfCollection(kind, SMALL_BYTES);
    assertThat(javaBytesOfCollection(kind, SMALL_BYTES)).isBetween(1L, EVENT_BYTES);
    assertThat(javaBytesOfCollection(kind, 100 * SMALL_BYTES)).isBetween(1L, EVENT_BYTES);
  }

  /** Collects a deep chain of objects, each with a layout of its own, with garbage in between. */
  private static long javaBytesOfCollection(CollectorKind kind, int bytes) {
    Heap heap =
        kind.newHeap(HeapOptions.DEFAULT.withSizes(bytes, bytes).withMarker(MarkerKind.REVERSAL));
    int chain = NIL;
    while (heap.usedBytes() < bytes / 2) {
      int object = heap.newObject(FusumaRows.newLayout(heap, 3, 1, 0));
      heap.newVector(30);
      heap.setSlot(object, Format.OBJECT_FIRST_CELL, heap.cons(chain, NIL));
      chain = object;
    }
    heap.push(chain);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long start = threads.getCurrentThreadAllocatedBytes();
    heap.collect();
    long javaBytes = threads.getCurrentThreadAllocatedBytes() - start;
    assertThat(heap.monitor.pauses()).isOne();
    assertThat(heap.usedBytes()).isGreaterThan(bytes / 10);
    return javaBytes;
  }
}
