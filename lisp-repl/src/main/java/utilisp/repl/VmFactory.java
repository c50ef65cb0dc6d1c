package utilisp.repl;

import java.io.IOException;
import java.util.List;
import utilisp.core.Boot;
import utilisp.core.compile.hot.Jit;
import utilisp.core.image.Images;
import utilisp.core.memory.CollectorChoice;
import utilisp.core.stream.FileNames;
import utilisp.core.vm.Host;
import utilisp.core.vm.Known;
import utilisp.core.vm.MemoryLimits;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.Word;
import utilisp.gc.verify.HeapVerifier;

/** Turns a command line into a Lisp that is ready for the user's program. */
public final class VmFactory {
  private static final int PERCENT = 100;

  private VmFactory() {}

  public static Vm newVm(Invocation invocation, Host host) {
    return newVm(invocation, host, fitting(invocation, false).get(0), invocation.heapOptions());
  }

  /** All the collectors that fit the command line, or only the first. A marker must suit one. */
  public static List<CollectorPlan> fitting(Invocation invocation, boolean all) {
    List<CollectorPlan> collectors =
        all ? invocation.collectors() : List.of(invocation.collector());
    for (CollectorPlan collector : collectors) {
      if (!invocation.has(Flag.MARK) || collector.marks()) {
        return collectors;
      }
    }
    String name = collectors.get(0).collectorName();
    throw new UsageException(Flag.MARK + " does not apply to " + name + ", which does not mark");
  }

  /**
   * The same on another collector or heap size than the command line gives. A collector that does
   * not mark ignores the marker.
   *
   * @throws UsageException if an option is wrong, or the heap is too small to hold the system
   */
  public static Vm newVm(
      Invocation invocation, Host host, CollectorPlan collector, HeapOptions options) {
    host.sourceEncoding = invocation.encoding();
    int stress = invocation.stress();
    int ratio = (int) invocation.number(Flag.RATIO, 1, PERCENT, 0);
    HeapOptions checked = invocation.has(Flag.GC_VERIFY) ? options.withCheckedWords() : options;
    Vm vm = boot(host, collector, collector.marks() ? checked : checked.withMarker(null));
    if (invocation.has(Flag.GC_PLUGIN)) {
      vm.parts.put(CollectorChoice.class, new CollectorChoice(invocation.knownCollectors()));
    }
    String image = invocation.image();
    if (image != null) {
      restore(vm, image);
    }
    if (ratio != 0) {
      vm.setValue(Known.EXTENDHEAP_RATIO, Word.fixnum(ratio));
      vm.heap.setGrowthPercent(ratio);
    }
    if (invocation.has(Flag.GC_VERIFY)) {
      vm.heap.monitor.addListener(new HeapVerifier());
    }
    if (!invocation.has(Flag.NO_JIT)) {
      Jit.install(vm, invocation.jitThreshold(Jit.DEFAULT_THRESHOLD), invocation.has(Flag.JIT_LOG));
    }
    vm.heap.setStress(stress);
    return vm;
  }

  private static void restore(Vm vm, String image) {
    try {
      Images.restore(vm, FileNames.resolve(vm, image));
    } catch (IOException e) {
      throw new UsageException("cannot open the image " + image + ": " + FileNames.reason(e));
    }
  }

  private static Vm boot(Host host, CollectorPlan collector, HeapOptions options) {
    try {
      return Boot.newVm(newHeap(collector, options), host);
    } catch (OutOfSpaceException | Unwind _) {
      String limit = MemoryLimits.ofNewHeap(options);
      if (limit != null) {
        throw new UsageException("out of memory: no room for the heap's first size: " + limit);
      }
      throw new UsageException(
          "out of memory: a heap of "
              + options.maxBytes() / 1024
              + " KB cannot hold the system itself; raise "
              + Flag.MAX_HEAP);
    }
  }

  private static Heap newHeap(CollectorPlan collector, HeapOptions options) {
    try {
      return collector.newHeap(options);
    } catch (IllegalArgumentException refusal) {
      throw new UsageException(String.valueOf(refusal.getMessage()));
    }
  }
}
