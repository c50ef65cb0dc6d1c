package utilisp.core.lab.move;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;

/** The functions that name and change the collector. */
@Chapter("The GC laboratory")
public final class MoveBuiltins {
  private MoveBuiltins() {}

  @Builtin(
      name = "gc-use",
      args = "collector [heap]",
      help = "Moves the session to another collector, once the top-level form has returned.")
  public static int use(Vm vm, int collector, int heap) {
    CollectorPlan kind = CollectorSwitch.of(vm).find(collector, heap);
    CollectorSwitch.of(vm).request(kind);
    return namesOf(vm, kind);
  }

  @Builtin(name = "gc-name", help = "The heap and the collector in use, as in (utilisp morris).")
  public static int name(Vm vm) {
    return namesOf(vm, vm.heap.monitor.collector());
  }

  private static int namesOf(Vm vm, CollectorPlan kind) {
    int rest = vm.list(vm.symbols.intern(kind.collectorName()));
    vm.heap.push(rest);
    int heapName = vm.symbols.intern(kind.heapName());
    return vm.heap.cons(heapName, vm.heap.pop());
  }
}
