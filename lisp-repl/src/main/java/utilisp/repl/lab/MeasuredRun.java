package utilisp.repl.lab;

import java.util.List;
import java.util.function.BiFunction;
import utilisp.core.vm.Host;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;
import utilisp.gc.GcMonitor;
import utilisp.repl.Complaints;
import utilisp.repl.Invocation;
import utilisp.repl.Session;
import utilisp.repl.UsageException;
import utilisp.repl.VmFactory;

/** Runs the program of a {@code gc-compare} command line once. */
public final class MeasuredRun implements BiFunction<Host, String, RunFigures> {
  /** Takes the collector by name, since an {@link Isolation} has classes of its own. */
  @Override
  public RunFigures apply(Host host, String collector) {
    Invocation invocation = new Invocation(host.commandLine.subList(1, host.commandLine.size()));
    CollectorPlan kind =
        invocation.collectors().stream()
            .filter(plan -> plan.toString().equals(collector))
            .findFirst()
            .orElseThrow();
    return run(
        VmFactory.newVm(invocation, host, kind, invocation.heapOptions()), invocation.operands());
  }

  /** The operands are the file and its arguments. */
  static RunFigures run(Vm vm, List<String> operands) {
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
        vm.heap.sizeBytes());
  }
}
