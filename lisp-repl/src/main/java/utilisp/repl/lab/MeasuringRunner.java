package utilisp.repl.lab;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.hot.Jit;
import utilisp.core.vm.Host;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;
import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.repl.Complaints;
import utilisp.repl.ExitStatus;
import utilisp.repl.Invocation;
import utilisp.repl.Session;
import utilisp.repl.UsageException;
import utilisp.repl.VmFactory;
import utilisp.repl.record.RewritingLoader;
import utilisp.repl.record.WordCounter;

/** Runs a program and reads its figures. In a copy of our classes that counts words, those too. */
public final class MeasuringRunner implements ProgramRunner {
  private static final int WARMING_COLLECTIONS = 50;
  private static final long WARMING_NANOS = Duration.ofMillis(300).toNanos();

  private boolean collectorIsWarm;

  /** Kept from run to run, so that a plug-in's classes are loaded once and grow warm too. */
  private @Nullable Invocation invocation;

  @Override
  public RunFigures run(Host host, String collector, long fixedHeapBytes) {
    if (invocation == null) {
      invocation =
          new Invocation(host.commandLine.subList(1, host.commandLine.size()), host.directory);
    }
    CollectorPlan plan =
        invocation.collectors().stream()
            .filter(each -> each.toString().equals(collector))
            .findFirst()
            .orElseThrow();
    HeapOptions options = invocation.heapOptions();
    if (fixedHeapBytes != USUAL_HEAP) {
      options = options.withSizes(fixedHeapBytes, fixedHeapBytes);
    }
    Vm vm = VmFactory.newVm(invocation, host, plan, options);
    RunFigures figures = run(vm, invocation.operands());
    boolean isTimed = figures.words() == null && figures.status() == ExitStatus.SUCCESS;
    if (!collectorIsWarm && isTimed && figures.pauses() > 0) {
      collectorIsWarm = true;
      warmUp(vm.heap);
    }
    return figures;
  }

  /** A program may collect too seldom for the JVM ever to compile the collector. */
  private static void warmUp(Heap heap) {
    long start = System.nanoTime();
    for (int i = 0; i < WARMING_COLLECTIONS && System.nanoTime() - start < WARMING_NANOS; i++) {
      heap.step();
      heap.collect();
    }
  }

  /** The operands are the file and its arguments. */
  static RunFigures run(Vm vm, List<String> operands) {
    PauseWordCounter counter =
        MeasuringRunner.class.getClassLoader() instanceof RewritingLoader loader
                && loader.observer() instanceof WordCounter words
            ? new PauseWordCounter(words, vm.heap)
            : null;
    if (counter != null) {
      Jit.ignoreTime(vm);
      vm.heap.requireAccessors();
    }
    long start = System.nanoTime();
    int status;
    try {
      status = new Session(vm).runScript(operands.get(0), operands.subList(1, operands.size()));
    } catch (UsageException unreadable) {
      throw unreadable;
    } catch (RuntimeException | AssertionError fault) {
      status = Complaints.report(vm.host, fault);
    }
    GcMonitor monitor = vm.heap.monitor;
    return new RunFigures(
        status,
        System.nanoTime() - start,
        monitor.pauses(),
        monitor.totalPauseMicros(),
        monitor.maxPauseMicros(),
        monitor.allocatedBytes(vm.heap),
        vm.heap.sizeBytes(),
        counter == null ? null : counter.counts());
  }
}
