package utilisp.repl.lab;

import org.jspecify.annotations.Nullable;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Host;
import utilisp.core.vm.Vm;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.repl.Complaints;
import utilisp.repl.Flag;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;

/**
 * What {@code --gc-log} and {@code --gc-report} ask for. If a command runs several Lisps, the log
 * has them all and the report has the one that collected most often.
 */
public final class Watchers implements AutoCloseable {
  private final Host host;
  private final @Nullable OutputFile reportFile;
  private @Nullable OutputFile logFile;
  private @Nullable GcLog log;
  private @Nullable GcReport busiest;
  private @Nullable GcReport latest;

  /** Writes the report if a signal ends the process. */
  private @Nullable Thread lastResort;

  public Watchers(Invocation invocation, Host host) {
    this.host = host;
    reportFile =
        invocation.has(Flag.GC_REPORT) ? OutputFile.of(invocation, Flag.GC_REPORT, host) : null;
    String logName = invocation.value(Flag.GC_LOG);
    if (logName != null) {
      logFile = logName.isEmpty() ? null : OutputFile.of(invocation, Flag.GC_LOG, host);
      log = logFile == null ? new GcLog(host.err, false) : new GcLog(logFile.open(), true);
    }
  }

  /** Watches a Lisp from now on. The title says what it runs. */
  public synchronized void attach(Vm vm, String title) {
    if (log != null) {
      if (logFile == null) {
        vm.heap.monitor.addListener(new OutputFirst(vm));
      }
      vm.heap.monitor.addListener(log);
    }
    if (reportFile != null) {
      busiest = chosen();
      latest = new GcReport(vm.heap, title);
      vm.heap.monitor.addListener(latest);
      if (lastResort == null) {
        lastResort = new Thread(this::writeReportAtExit);
        Runtime.getRuntime().addShutdownHook(lastResort);
      }
    }
  }

  /** Keeps the log's lines in their place among the program's output. */
  private record OutputFirst(Vm vm) implements GcListener {
    @Override
    public void pauseEnded(Heap heap, GcEvent event) {
      Streams.of(vm).flushAll();
    }
  }

  private @Nullable GcReport chosen() {
    return busiest == null || (latest != null && latest.pauses() > busiest.pauses())
        ? latest
        : busiest;
  }

  private synchronized void writeReport() {
    GcReport report = chosen();
    latest = null;
    busiest = null;
    if (report != null && reportFile != null) {
      reportFile.write(report.toHtml());
    }
  }

  private void writeReportAtExit() {
    try {
      writeReport();
    } catch (UsageException e) {
      Complaints.report(host, e);
    }
  }

  @Override
  public void close() {
    try {
      writeReport();
    } finally {
      removeLastResort();
    }
    if (logFile != null && log != null && !log.close()) {
      throw logFile.refusal("some lines were lost");
    }
  }

  private synchronized void removeLastResort() {
    try {
      if (lastResort != null) {
        Runtime.getRuntime().removeShutdownHook(lastResort);
      }
    } catch (IllegalStateException _) {
      // The process is ending already, and the hook will find nothing left to write.
    }
  }
}
