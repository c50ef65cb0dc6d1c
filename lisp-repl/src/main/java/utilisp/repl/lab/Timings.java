package utilisp.repl.lab;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import java.util.List;
import utilisp.core.lab.Units;

/** The times of repeated runs in nanoseconds, and their median number of collections. */
record Timings(int repeats, Spread run, Spread inPauses, Spread longestPause, long collections) {
  static Timings of(List<RunFigures> runs) {
    return new Timings(
        runs.size(),
        Spread.of(runs, RunFigures::runNanos),
        Spread.of(runs, run -> MICROSECONDS.toNanos(run.pauseMicros())),
        Spread.of(runs, run -> MICROSECONDS.toNanos(run.longestPauseMicros())),
        Spread.of(runs, RunFigures::pauses).median());
  }

  /** How far the slowest run is from the fastest, as a share of the median. */
  String runSpread() {
    return repeats == 1 ? "-" : Units.percent(run.most() - run.least(), run.median());
  }
}
