package utilisp.repl.test;

import com.google.common.primitives.Doubles;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import utilisp.core.test.Tester;
import utilisp.gc.CollectorPlan;
import utilisp.repl.Flag;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;
import utilisp.repl.VmFactory;

/** What the command line asks of a run. Making one throws {@link UsageException} if it is wrong. */
final class TestOptions {
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(30);

  /** Stress and verification multiply the usual timeout by this. */
  private static final int SLOW_MODE_FACTOR = 20;

  private static final int MAX_TIMEOUT_SECONDS = 1_000_000;
  private static final int MAX_JOBS = 256;

  final Invocation invocation;
  final List<CollectorPlan> collectors;

  /** What a test's name must contain. */
  final String filter;

  /** If there are any, a test's name must be one of these. */
  final List<String> only;

  /** Zero for no limit. */
  final Duration timeout;

  final long seed;
  final int jobs;
  final boolean lists;
  final boolean failsFast;
  final boolean verbose;
  final boolean watches;
  final boolean measuresCoverage;

  TestOptions(Invocation invocation) {
    this.invocation = invocation;
    lists = invocation.has(Flag.LIST);
    failsFast = invocation.has(Flag.FAIL_FAST);
    verbose = invocation.has(Flag.VERBOSE);
    watches = invocation.has(Flag.WATCH);
    measuresCoverage = invocation.has(Flag.COVERAGE);
    collectors = VmFactory.fitting(invocation, !lists && "all".equals(invocation.value(Flag.GC)));
    filter = Objects.requireNonNullElse(invocation.value(Flag.FILTER), "");
    only = invocation.values(Flag.ONLY);
    timeout = timeout(invocation);
    seed = invocation.number(Flag.SEED, Long.MIN_VALUE, Long.MAX_VALUE, Tester.randomSeed());
    int wantedJobs = (int) invocation.number(Flag.JOBS, 1, MAX_JOBS, 1);
    // The log and the report tell of one Lisp after another.
    jobs = invocation.has(Flag.GC_LOG) || invocation.has(Flag.GC_REPORT) ? 1 : wantedJobs;
  }

  /** A list runs no test, so a report of it would say that nothing failed. */
  static void refuseReportsOfAList(Invocation invocation) {
    for (Flag flag : List.of(Flag.JUNIT_XML, Flag.COVERAGE, Flag.WATCH)) {
      if (invocation.has(Flag.LIST) && invocation.has(flag)) {
        throw new UsageException(Flag.LIST + " and " + flag + " do not go together");
      }
    }
  }

  boolean selects(String name) {
    return name.contains(filter) && (only.isEmpty() || only.contains(name));
  }

  boolean comparesCollectors() {
    return collectors.size() > 1;
  }

  private static Duration timeout(Invocation invocation) {
    String text = invocation.value(Flag.TIMEOUT);
    if (text == null) {
      boolean slow = invocation.has(Flag.GC_STRESS) || invocation.has(Flag.GC_VERIFY);
      return USUAL_TIMEOUT.multipliedBy(slow ? SLOW_MODE_FACTOR : 1);
    }
    Double seconds = Doubles.tryParse(text);
    if (seconds == null || !(seconds >= 0 && seconds <= MAX_TIMEOUT_SECONDS)) {
      throw new UsageException(
          Flag.TIMEOUT + " takes a number of seconds, or 0 for no limit, not '" + text + "'");
    }
    return Duration.ofMillis((long) Math.ceil(seconds * Duration.ofSeconds(1).toMillis()));
  }
}
