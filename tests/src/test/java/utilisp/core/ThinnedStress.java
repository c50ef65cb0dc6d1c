package utilisp.core;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.vm.JavaFunction;
import utilisp.core.vm.Vm;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Stress that collects at the first allocations of each case of a {@link CaseFile}, and then ever
 * more rarely, so that the few long cases do not take all the time.
 */
final class ThinnedStress extends JavaFunction implements GcListener {
  private static final int GROWTH = 7;

  private final Heap heap;
  private final int dense;
  private final int nextPeriod;
  private final List<Integer> missed = new ArrayList<>();
  private int caseNumber;
  private long bytesAtStart;
  private int pauses;

  private ThinnedStress(Heap heap, int dense, int nextPeriod) {
    super(1, 1);
    this.heap = heap;
    this.dense = dense;
    this.nextPeriod = nextPeriod;
  }

  /**
   * Each of a case's first {@code dense} allocations collects, and then the {@code nextPeriod}th.
   */
  static ThinnedStress install(Vm vm, int dense, int nextPeriod) {
    ThinnedStress stress = new ThinnedStress(vm.heap, dense, nextPeriod);
    int code = vm.codes.newCode(vm.symbols.intern(CaseFile.OBSERVER), stress, 0);
    vm.heap.setDefinition(vm.codes.name(code), code);
    vm.heap.monitor.addListener(stress);
    vm.heap.setStress(0);
    return stress;
  }

  /** The cases, counted from 1, that allocated and yet met no collection. */
  List<Integer> missedCases() {
    return missed;
  }

  @Override
  public int apply(int base, int count) {
    long bytes = heap.monitor.allocatedBytes(heap);
    boolean begins = heap.roots.stack[base] != Word.NIL;
    if (begins) {
      caseNumber++;
      bytesAtStart = bytes;
      pauses = 0;
    } else if (pauses == 0 && bytes > bytesAtStart) {
      missed.add(caseNumber);
    }
    heap.setStress(begins ? 1 : 0);
    return Word.NIL;
  }

  /** The later periods are odd, so that they do not fall in step with a loop. */
  @Override
  public void pauseEnded(Heap collected, GcEvent event) {
    if (++pauses >= dense && heap.stress() > 0 && heap.stress() < Short.MAX_VALUE) {
      heap.setStress(Math.max(nextPeriod, (GROWTH * heap.stress()) | 1));
    }
  }
}
