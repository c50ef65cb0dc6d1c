package utilisp.core.lab.leak;

import utilisp.core.lab.LabBuiltins;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** The functions that say what keeps memory alive. */
@Chapter("The GC laboratory")
public final class LeakBuiltins {
  private LeakBuiltins() {}

  @Builtin(
      name = "why-alive",
      args = "x",
      help = "Prints a shortest path from a root to x, and another if x has a second holder.")
  public static int whyAlive(Vm vm, int x) {
    return LabBuiltins.print(vm, whyAliveText(vm, x));
  }

  /**
   * What {@code why-alive} prints. A top cell of the stack that holds x is no root. May collect.
   */
  public static String whyAliveText(Vm vm, int x) {
    vm.heap.push(x);
    LabBuiltins.finishCycle(vm);
    return WhyAlive.explain(vm, vm.heap.pop());
  }

  @Builtin(
      name = "heap-top",
      args = "[n]",
      help = "Prints the n holders that retain the most memory; 10 by default.")
  public static int heapTop(Vm vm, int count) {
    int rows = count == Word.ABSENT ? HeapTop.USUAL_ROWS : vm.check.count(count);
    return LabBuiltins.print(vm, HeapTop.describe(vm, rows));
  }

  @Builtin(
      name = "heap-snapshot",
      help = "The live data's sizes by holder and by type, for heap-diff; it keeps nothing alive.")
  public static int heapSnapshot(Vm vm) {
    return HeapSnapshot.take(vm);
  }

  @Builtin(
      name = "heap-diff",
      args = "snapshot",
      help = "Prints what has grown since the snapshot, by holder and by type.")
  public static int heapDiff(Vm vm, int snapshot) {
    return LabBuiltins.print(vm, HeapSnapshot.of(vm, snapshot).describeGrowth());
  }
}
