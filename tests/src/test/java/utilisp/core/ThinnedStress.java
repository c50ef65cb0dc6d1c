package utilisp.core;

import utilisp.core.vm.NativeFunction;
import utilisp.core.vm.Vm;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Stress that starts dense in each case of a {@link CaseFile} and thins out as the case goes on.
 * The short cases, which are nearly all, still get it; the few long ones no longer take all the
 * time.
 */
public final class ThinnedStress extends NativeFunction implements GcListener {
  private static final int FIRST_PERIOD = 13;
  private static final int PAUSES_PER_PERIOD = 16;

  private final Heap heap;
  private int pauses;

  private ThinnedStress(Heap heap) {
    this.heap = heap;
  }

  public static void install(Vm vm) {
    ThinnedStress stress = new ThinnedStress(vm.heap);
    int code = vm.codes.newCode(vm.symbols.intern("case:begin"), stress, 0);
    vm.heap.setDefinition(vm.codes.name(code), code);
    vm.heap.monitor.addListener(stress);
  }

  @Override
  public int minArgs() {
    return 0;
  }

  @Override
  public int maxArgs() {
    return 0;
  }

  @Override
  public int apply(int base, int count) {
    pauses = 0;
    heap.setStress(FIRST_PERIOD);
    return Word.NIL;
  }

  /** The period stays odd, so that it does not fall in step with a loop. */
  @Override
  public void pauseEnded(Heap collected, GcEvent event) {
    if (heap.stress() > 0 && heap.stress() < Short.MAX_VALUE && ++pauses % PAUSES_PER_PERIOD == 0) {
      heap.setStress(2 * heap.stress() + 1);
    }
  }
}
