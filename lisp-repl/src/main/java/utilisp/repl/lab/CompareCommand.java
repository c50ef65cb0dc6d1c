package utilisp.repl.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import utilisp.core.lab.TextTable;
import utilisp.core.lab.Units;
import utilisp.core.vm.Host;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;
import utilisp.gc.HeapOptions;
import utilisp.repl.ExitStatus;
import utilisp.repl.Flag;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;
import utilisp.repl.VmFactory;

/** {@code utilisp gc-compare}: one program under every collector. */
public final class CompareCommand {
  private static final long KB = 1024;
  private static final long FIRST_PROBE_KB = 64;

  /** The search for the smallest heap stops within one part in so many. */
  private static final int PRECISION = 64;

  /** It gives up at this many times the heap in which the program has run. */
  private static final int MAX_PROBE_FACTOR = 4;

  private static final int SHOWN_COLUMNS = 200;

  private record Run(
      CollectorPlan collector, RunFigures outcome, CapturedOutput out, CapturedOutput err) {
    boolean agreesWith(Run other) {
      return outcome.status() == other.outcome.status() && out.isSameAs(other.out);
    }
  }

  private final Invocation invocation;
  private final Host host;
  private final Watchers watchers;
  private final SharedInput input;
  private final Progress progress;
  private final String file;

  public CompareCommand(Invocation invocation, Host host, Watchers watchers) {
    if (invocation.operands().isEmpty()) {
      throw new UsageException("gc-compare needs a program: utilisp gc-compare FILE");
    }
    this.invocation = invocation;
    this.host = host;
    this.watchers = watchers;
    input = new SharedInput(host.in);
    progress = new Progress(host);
    file = invocation.operands().get(0);
  }

  /** Returns the exit status. */
  public int run() {
    List<CollectorPlan> collectors = VmFactory.fitting(invocation, true);
    List<Run> runs = new ArrayList<>();
    List<String> leastHeaps = new ArrayList<>();
    try {
      for (CollectorPlan collector : collectors) {
        String task = "[" + (runs.size() + 1) + "/" + collectors.size() + "] " + collector;
        progress.announce(task);
        Run run = capture(collector, own -> timed(own, collector));
        runs.add(run);
        leastHeaps.add(invocation.has(Flag.MIN_HEAP) ? leastHeap(run, task) : "");
      }
    } finally {
      progress.clear();
    }
    Run usual =
        Collections.max(
            runs, Comparator.comparingLong(run -> runs.stream().filter(run::agreesWith).count()));
    new PrintStream(host.out, true, UTF_8)
        .print(table(runs, usual, leastHeaps) + "\n" + verdict(runs, usual));
    if (runs.stream().anyMatch(run -> run.outcome().status() == ExitStatus.INTERNAL)) {
      return ExitStatus.INTERNAL;
    }
    boolean sound =
        usual.outcome().status() == ExitStatus.SUCCESS && runs.stream().allMatch(usual::agreesWith);
    return sound ? ExitStatus.SUCCESS : ExitStatus.FAILURE;
  }

  private Run capture(CollectorPlan collector, Function<Host, RunFigures> trial) {
    CapturedOutput out = new CapturedOutput();
    CapturedOutput err = new CapturedOutput();
    return new Run(collector, trial.apply(host.child(input.fromStart(), out, err)), out, err);
  }

  /** Watchers cannot reach into an isolation, and spoil the times anyway. */
  private RunFigures timed(Host own, CollectorPlan collector) {
    if (!invocation.has(Flag.GC_LOG) && !invocation.has(Flag.GC_REPORT)) {
      return Isolation.newRun().apply(own, collector.toString());
    }
    Vm vm = VmFactory.newVm(invocation, own, collector, invocation.heapOptions());
    watchers.attach(vm, file);
    return MeasuredRun.run(vm, invocation.operands());
  }

  /** Doubles a fixed heap until the program runs as it did, and then bisects. */
  private String leastHeap(Run model, String task) {
    if (model.outcome().status() != ExitStatus.SUCCESS) {
      return "-";
    }
    long mostKb =
        Math.min(
                invocation.heapOptions().maxBytes(), MAX_PROBE_FACTOR * model.outcome().heapBytes())
            / KB;
    long tooSmall = 0;
    long enough = Math.min(FIRST_PROBE_KB, mostKb);
    while (!runsIn(enough, model, task)) {
      if (enough == mostKb) {
        return "none found";
      }
      tooSmall = enough;
      enough = Math.min(2 * enough, mostKb);
    }
    while (enough - tooSmall > Math.max(1, enough / PRECISION)) {
      long middle = (tooSmall + enough) / 2;
      if (runsIn(middle, model, task)) {
        enough = middle;
      } else {
        tooSmall = middle;
      }
    }
    return enough + " KB";
  }

  private boolean runsIn(long kb, Run model, String task) {
    if (kb * KB < Invocation.LEAST_SIZE) {
      return false;
    }
    progress.update(task + ": trying " + kb + " KB");
    HeapOptions fixed = invocation.heapOptions().withSizes(kb * KB, kb * KB);
    CollectorPlan collector = model.collector();
    try {
      Function<Host, RunFigures> trial =
          own ->
              MeasuredRun.run(
                  VmFactory.newVm(invocation, own, collector, fixed), invocation.operands());
      return capture(collector, trial).agreesWith(model);
    } catch (UsageException noRoomForTheSystem) {
      return false;
    }
  }

  private TextTable table(List<Run> runs, Run usual, List<String> leastHeaps) {
    TextTable table = new TextTable("llrrrrrrr");
    table.row(
        "heap, collector",
        "output",
        "time",
        "gc time",
        "collections",
        "max pause",
        "allocated",
        "heap size",
        invocation.has(Flag.MIN_HEAP) ? "min heap" : "");
    for (int i = 0; i < runs.size(); i++) {
      Run run = runs.get(i);
      RunFigures outcome = run.outcome();
      table.row(
          run.collector().toString(),
          outcome.status() != ExitStatus.SUCCESS
              ? "FAILS"
              : run.agreesWith(usual) ? "same" : "DIFFERS",
          Units.nanos(outcome.runNanos()),
          Units.micros(outcome.pauseMicros()),
          Units.count(outcome.pauses()),
          Units.micros(outcome.longestPauseMicros()),
          Units.bytes(outcome.allocatedBytes()),
          Units.bytes(outcome.heapBytes()),
          leastHeaps.get(i));
    }
    return table;
  }

  private String verdict(List<Run> runs, Run usual) {
    StringBuilder text = new StringBuilder();
    long agreeing = runs.stream().filter(usual::agreesWith).count();
    if (usual.outcome().status() != ExitStatus.SUCCESS) {
      text.append(file)
          .append(" fails under ")
          .append(Units.count(agreeing, "collector"))
          .append(", with ");
      text.append(ending(usual));
    } else if (agreeing == runs.size()) {
      text.append(file)
          .append(" prints the same under ")
          .append(Units.count(agreeing, "collector"));
      text.append(": ").append(Units.count(usual.out().size(), "byte")).append(".\n");
    }
    for (Run run : runs) {
      if (!run.agreesWith(usual)) {
        text.append(run.collector()).append(" differs from ").append(usual.collector());
        boolean sameStatus = run.outcome().status() == usual.outcome().status();
        text.append(
            sameStatus ? firstDifference(usual.out(), run.out()) : ": it ends with " + ending(run));
        text.append("    repeat: ")
            .append(new RepeatCommand("", invocation, run.collector()).on(invocation.operands()));
        text.append('\n');
      }
    }
    return text.toString();
  }

  private static String ending(Run run) {
    return "status " + run.outcome().status() + "\n" + run.err().text().indent(4);
  }

  private static String firstDifference(CapturedOutput expected, CapturedOutput actual) {
    String[] expectedLines = expected.text().split("\n", -1);
    String[] actualLines = actual.text().split("\n", -1);
    int line = Arrays.mismatch(expectedLines, actualLines);
    if (line < 0) {
      return " beyond line " + (expectedLines.length - 1) + " of the output\n";
    }
    return " at line %s of the output\n    expected: %s\n    actual:   %s\n"
        .formatted(line + 1, lineOf(expectedLines, line), lineOf(actualLines, line));
  }

  private static String lineOf(String[] lines, int line) {
    return line < lines.length ? Ascii.truncate(lines[line], SHOWN_COLUMNS, "...") : "(the end)";
  }
}
