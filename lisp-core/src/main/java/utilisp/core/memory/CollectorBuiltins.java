package utilisp.core.memory;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;
import utilisp.gc.verify.BrokenHeapException;
import utilisp.gc.verify.HeapVerifier;

/** The functions that run the collector and count its work. */
@Chapter("Memory")
public final class CollectorBuiltins {
  private static final long MICROS_PER_SECOND = 1_000_000;
  private static final long TICKS_PER_SECOND = 60;

  private CollectorBuiltins() {}

  @Builtin(
      name = "gc",
      args = "[bytes]",
      help = "A full collection, with its finalizers; returns what gc-hook returned.")
  public static int gc(Vm vm, int bytes) {
    GcHook.of(vm).collect(bytes == Word.ABSENT ? 0 : vm.check.count(bytes));
    return afterPause(vm);
  }

  @Builtin(
      name = "gc-step",
      help = "The collector's least piece of work: a step, a scavenge or else a full collection.")
  public static int step(Vm vm) {
    vm.heap.step();
    return afterPause(vm);
  }

  /** Runs the hook and the finalizers that a pause has made due; returns the hook's value. */
  public static int afterPause(Vm vm) {
    try (RootScope scope = vm.openScope()) {
      Root value = scope.hold(GcHook.of(vm).callOwed());
      vm.safePoints.poll(vm.roots.top, 0);
      return value.get();
    }
  }

  @Builtin(
      name = "gc-stress",
      args = "[n]",
      help = "Collects at every nth allocation, or as usual for nil; returns the setting before.")
  public static int stress(Vm vm, int period) {
    int before = vm.heap.stress();
    if (period != Word.ABSENT) {
      vm.heap.setStress(period == Word.NIL ? 0 : period == Word.T ? 1 : vm.check.count(period));
    }
    return before == 0 ? Word.NIL : Word.fixnum(before);
  }

  @Builtin(
      name = "heap-verify",
      help = "Checks the whole heap: t, or a string that reports the first broken word.")
  public static int verify(Vm vm) {
    try {
      HeapVerifier.verify(vm.heap);
      return Word.T;
    } catch (BrokenHeapException broken) {
      return Boxes.newString(vm.heap, broken.report());
    }
  }

  @Builtin(name = "gccount", help = "The number of collections so far, steps and scavenges too.")
  public static int count(Vm vm) {
    return Boxes.newInteger(vm.heap, vm.heap.monitor.pauses());
  }

  @Builtin(name = "gctime", help = "The time that collections have taken, in 1/60 s.")
  public static int time(Vm vm) {
    long micros = vm.heap.monitor.totalPauseMicros();
    return Boxes.newInteger(vm.heap, micros * TICKS_PER_SECOND / MICROS_PER_SECOND);
  }

  @Builtin(name = "gc-stats", help = "An association list of the collector's figures.")
  public static int stats(Vm vm) {
    Heap heap = vm.heap;
    GcMonitor monitor = heap.monitor;
    // All are read before the first allocation, so that they describe one moment.
    Figure[] figures = {
      new Figure("collections", monitor.pauses()),
      new Figure("allocated-bytes", monitor.allocatedBytes(heap)),
      new Figure("live-bytes", monitor.liveBytes()),
      new Figure("used-bytes", heap.usedBytes()),
      new Figure("heap-bytes", heap.sizeBytes()),
      new Figure("last-pause-us", monitor.lastPauseMicros()),
      new Figure("max-pause-us", monitor.maxPauseMicros()),
      new Figure("total-pause-us", monitor.totalPauseMicros())
    };
    try (RootScope scope = vm.openScope()) {
      ListBuilder list = new ListBuilder(heap, scope);
      for (Figure figure : figures) {
        Root value = scope.hold(Boxes.newInteger(heap, figure.value()));
        int key = vm.symbols.intern(figure.name());
        list.add(heap.cons(key, value.get()));
      }
      return list.list();
    }
  }

  private record Figure(String name, long value) {}
}
