package utilisp.repl.lab;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Host;
import utilisp.gc.CollectorPlan;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;
import utilisp.repl.lab.RunFigures.WordCounts;

/**
 * Runs the program again and again under one collector. The first run is the model of what it
 * prints, and a later one counts only if it ends as that did.
 */
final class CollectorBench {
  private static final long KB = 1024;
  private static final long FIRST_PROBE_KB = 64;

  /** The search for the smallest heap gives up at this many times the first run's. */
  private static final int MAX_PROBE_FACTOR = 4;

  /** The JVM has compiled a collector once it has run for this long, or so often. */
  private static final long WARM_NANOS = Duration.ofMillis(700).toNanos();

  private static final int MOST_WARMING_RUNS = 4;

  /** A short program is timed repeatedly, for this long or so often. */
  private static final long TIMING_NANOS = Duration.ofSeconds(1).toNanos();

  private static final int MOST_TIMED_RUNS = 5;

  /** From this size on, the JVM frees a run's heap before the next run, not during it. */
  private static final long LARGE_HEAP_BYTES = 4 << 20;

  final FinishedRun first;

  private final Host host;
  private final SharedInput input;
  private final ProgramRunner runner;
  private final CollectorPlan collector;
  private long latestHeapBytes;

  /** Makes the first run. */
  CollectorBench(Host host, SharedInput input, ProgramRunner runner, CollectorPlan collector) {
    this.host = host;
    this.input = input;
    this.runner = runner;
    this.collector = collector;
    first = run(runner, ProgramRunner.USUAL_HEAP);
  }

  private FinishedRun run(ProgramRunner way, long heapBytes) {
    if (latestHeapBytes >= LARGE_HEAP_BYTES) {
      System.gc();
    }
    ChecksummedOutput out = new ChecksummedOutput();
    ChecksummedOutput err = new ChecksummedOutput();
    Host own = host.child(input.fromStart(), out, err);
    RunFigures figures = way.run(own, collector.toString(), heapBytes);
    latestHeapBytes = figures.heapBytes();
    return new FinishedRun(collector, figures, out, err);
  }

  /** Null unless the program prints in this heap what it did at first. */
  @Nullable RunFigures runIn(long heapBytes) {
    if (heapBytes < Invocation.LEAST_SIZE) {
      return null;
    }
    try {
      FinishedRun run = run(runner, heapBytes);
      return run.agreesWith(first) ? run.figures() : null;
    } catch (UsageException noRoomForTheSystem) {
      return null;
    }
  }

  /** The times once the JVM is warm; those of the first run, if the program cannot be repeated. */
  Timings warmTimings() {
    if (first.succeeded()) {
      repeat(MOST_WARMING_RUNS - 1, WARM_NANOS - first.figures().runNanos());
      List<RunFigures> timed = repeat(MOST_TIMED_RUNS, TIMING_NANOS);
      if (!timed.isEmpty()) {
        return Timings.of(timed);
      }
    }
    return Timings.of(List.of(first.figures()));
  }

  private List<RunFigures> repeat(int mostRuns, long nanos) {
    List<RunFigures> runs = new ArrayList<>();
    for (long left = nanos; left > 0 && runs.size() < mostRuns; ) {
      FinishedRun run = run(runner, ProgramRunner.USUAL_HEAP);
      if (!run.succeeded()) {
        break;
      }
      runs.add(run.figures());
      left -= run.figures().runNanos();
    }
    return runs;
  }

  /** One run with a runner that counts words; null if the program fails in it. */
  @Nullable WordCounts count(ProgramRunner counting, long heapBytes) {
    FinishedRun run = run(counting, heapBytes);
    return run.succeeded() ? run.figures().words() : null;
  }

  /**
   * Doubles a fixed heap until the program runs as it did, and then bisects.
   *
   * @param precision the search stops within one part in so many
   * @return bytes, in whole KB
   */
  OptionalLong leastHeap(long limitBytes, int precision, Consumer<String> progress) {
    long mostKb = Math.min(limitBytes, MAX_PROBE_FACTOR * first.figures().heapBytes()) / KB;
    long tooSmall = 0;
    long enough = Math.min(FIRST_PROBE_KB, mostKb);
    while (!runsIn(enough, progress)) {
      if (enough == mostKb) {
        return OptionalLong.empty();
      }
      tooSmall = enough;
      enough = Math.min(2 * enough, mostKb);
    }
    while (enough - tooSmall > Math.max(1, enough / precision)) {
      long middle = (tooSmall + enough) / 2;
      if (runsIn(middle, progress)) {
        enough = middle;
      } else {
        tooSmall = middle;
      }
    }
    return OptionalLong.of(enough * KB);
  }

  private boolean runsIn(long kb, Consumer<String> progress) {
    progress.accept("trying " + kb + " KB");
    return runIn(kb * KB) != null;
  }
}
