package utilisp.repl.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import utilisp.core.lab.TextTable;
import utilisp.core.lab.Units;
import utilisp.core.vm.Host;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;
import utilisp.repl.ExitStatus;
import utilisp.repl.Flag;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;
import utilisp.repl.VmFactory;
import utilisp.repl.lab.RunFigures.WordCounts;

/** {@code utilisp gc-compare}: one program under every collector. */
public final class CompareCommand {
  private static final long KB = 1024;

  /** The search for the smallest heap stops within one part in so many. */
  private static final int PRECISION = 64;

  /** The runs nearest to the smallest heap are the slowest, and a sweep can do without them. */
  private static final int SWEEP_PRECISION = 16;

  /** What was found out about one collector. */
  private record Row(
      FinishedRun first, Timings timings, OptionalLong leastBytes, @Nullable WordCounts words) {}

  private final Invocation invocation;
  private final Host host;
  private final Watchers watchers;
  private final SharedInput input;
  private final Progress progress;
  private final @Nullable OutputFile htmlFile;
  private final @Nullable OutputFile csvFile;
  private final @Nullable ProgramRunner counting;
  private final List<Row> rows = new ArrayList<>();
  private final List<Sweep> sweeps = new ArrayList<>();

  public CompareCommand(Invocation invocation, Host host, Watchers watchers) {
    if (invocation.operands().isEmpty()) {
      throw new UsageException("gc-compare needs a program: utilisp gc-compare FILE");
    }
    for (Flag flag : List.of(Flag.HTML, Flag.CSV)) {
      if (invocation.has(flag) && !invocation.has(Flag.SWEEP)) {
        throw new UsageException(flag + " writes a sweep; add " + Flag.SWEEP);
      }
    }
    this.invocation = invocation;
    this.host = host;
    this.watchers = watchers;
    input = new SharedInput(host.in);
    progress = new Progress(host);
    htmlFile = OutputFile.of(invocation, Flag.HTML, host);
    csvFile = OutputFile.of(invocation, Flag.CSV, host);
    counting = invocation.has(Flag.COUNT) ? IsolatedLoader.newCountingRunner() : null;
  }

  /** Returns the exit status. */
  public int run() {
    List<CollectorPlan> collectors = VmFactory.fitting(invocation, true);
    try {
      for (CollectorPlan collector : collectors) {
        measure(collector, "[" + (rows.size() + 1) + "/" + collectors.size() + "] " + collector);
      }
    } finally {
      progress.clear();
    }
    Verdict verdict = new Verdict(rows.stream().map(Row::first).toList());
    PrintStream out = new PrintStream(host.out, true, UTF_8);
    out.print(table(verdict) + "\n");
    SweepTables tables = new SweepTables(sweeps, counting != null);
    if (!sweeps.isEmpty()) {
      out.print(tables.text() + "\n");
    }
    out.print(verdict.text(invocation));
    if (csvFile != null) {
      csvFile.write(tables.csv());
    }
    if (htmlFile != null) {
      htmlFile.write(SweepPage.toHtml(String.join(" ", invocation.operands()), tables));
    }
    boolean lacksSweep = invocation.has(Flag.SWEEP) && sweeps.size() < rows.size();
    int status = verdict.exitStatus();
    return status == ExitStatus.SUCCESS && lacksSweep ? ExitStatus.FAILURE : status;
  }

  private void measure(CollectorPlan collector, String task) {
    progress.announce(task);
    if (invocation.has(Flag.GC_LOG) || invocation.has(Flag.GC_REPORT)) {
      watchOneRun(collector);
    }
    Consumer<String> detail = stage -> progress.update(task + ": " + stage);
    CollectorBench bench = new CollectorBench(host, input, IsolatedLoader.newRunner(), collector);
    Timings timings = bench.warmTimings();
    OptionalLong least = OptionalLong.empty();
    WordCounts words = null;
    if (bench.first.succeeded() && seeksLeastHeap()) {
      int precision = invocation.has(Flag.MIN_HEAP) ? PRECISION : SWEEP_PRECISION;
      least = bench.leastHeap(invocation.heapOptions().maxBytes(), precision, detail);
    }
    if (least.isPresent() && invocation.has(Flag.SWEEP)) {
      List<Long> sizes = Sweep.sizes(least.getAsLong(), invocation.heapOptions().maxBytes());
      progress.announce(
          task + ": " + sizes.size() + " sizes above " + least.getAsLong() / KB + " KB");
      sweeps.add(Sweep.measure(bench, sizes, least.getAsLong(), counting, detail));
    }
    if (bench.first.succeeded() && counting != null) {
      detail.accept("counting words");
      words = bench.count(counting, ProgramRunner.USUAL_HEAP);
    }
    rows.add(new Row(bench.first, timings, least, words));
  }

  /** Watchers cannot reach into another copy of our classes, and would spoil the times. */
  private void watchOneRun(CollectorPlan collector) {
    Host own = host.child(input.fromStart(), new ChecksummedOutput(), new ChecksummedOutput());
    Vm vm = VmFactory.newVm(invocation, own, collector, invocation.heapOptions());
    watchers.attach(vm, invocation.operands().get(0));
    MeasuringRunner.run(vm, invocation.operands());
  }

  private boolean seeksLeastHeap() {
    return invocation.has(Flag.MIN_HEAP) || invocation.has(Flag.SWEEP);
  }

  private TextTable table(Verdict verdict) {
    List<String> headings = new ArrayList<>();
    Collections.addAll(headings, "heap, collector", "output", "time", "spread", "gc time");
    Collections.addAll(headings, "collections", "max pause", "allocated", "heap size");
    headings.addAll(seeksLeastHeap() ? List.of("min heap") : List.of());
    headings.addAll(counting != null ? WordCounts.HEADINGS : List.of());
    TextTable table = new TextTable("ll" + "r".repeat(headings.size() - 2)).row(headings);
    for (Row row : rows) {
      List<String> cells = new ArrayList<>();
      Collections.addAll(
          cells,
          row.first().collector().toString(),
          verdict.on(row.first()),
          Units.nanos(row.timings().run().median()),
          row.timings().runSpread(),
          Units.nanos(row.timings().inPauses().median()),
          Units.count(row.timings().collections()),
          Units.nanos(row.timings().longestPause().median()),
          Units.bytes(row.first().figures().allocatedBytes()),
          Units.bytes(row.first().figures().heapBytes()));
      cells.addAll(seeksLeastHeap() ? List.of(leastHeapCell(row)) : List.of());
      cells.addAll(counting != null ? WordCounts.cells(row.words()) : List.of());
      table.row(cells);
    }
    return table;
  }

  private static String leastHeapCell(Row row) {
    if (row.leastBytes().isPresent()) {
      return row.leastBytes().getAsLong() / KB + " KB";
    }
    return row.first().succeeded() ? "none found" : "-";
  }
}
