package utilisp.repl.test;

import java.util.List;
import utilisp.core.test.TestResult;

/** Counts of results. The failed include the errors. */
record Tally(long passed, long failed, long errors, long skipped) {
  static final Tally NONE = new Tally(0, 0, 0, 0);

  static Tally of(List<Suite> suites) {
    return suites.stream().map(Suite::tally).reduce(NONE, Tally::plus);
  }

  static Tally of(TestResult result) {
    return switch (result.verdict()) {
      case PASSED -> new Tally(1, 0, 0, 0);
      case FAILED -> new Tally(0, 1, 0, 0);
      case ERROR -> new Tally(0, 1, 1, 0);
      case SKIPPED -> new Tally(0, 0, 0, 1);
    };
  }

  Tally plus(Tally other) {
    return new Tally(
        passed + other.passed,
        failed + other.failed,
        errors + other.errors,
        skipped + other.skipped);
  }

  long total() {
    return passed + failed + skipped;
  }

  /** The last line of a run. */
  String summary() {
    return passed + " passed, " + failed + " failed" + skippedSuffix();
  }

  String skippedSuffix() {
    return skipped == 0 ? "" : ", " + skipped + " skipped";
  }
}
