package utilisp.repl.test;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import utilisp.core.lab.Units;
import utilisp.core.test.TestFailure;
import utilisp.core.test.TestResult;
import utilisp.core.test.TestResult.Verdict;
import utilisp.core.test.Tester;
import utilisp.repl.Flag;
import utilisp.repl.lab.RepeatCommand;

/** Puts the results of a run into words. One job at a time speaks to it. */
final class ResultReporter {
  private final TestOptions options;
  private final Transcript transcript;

  /** The skips and warnings of the present file, which each collector would repeat. */
  private final Set<String> remarks = new HashSet<>();

  ResultReporter(TestOptions options, Transcript transcript) {
    this.options = options;
    this.transcript = transcript;
  }

  void programWrote(byte[] bytes, boolean isError) {
    if (isError) {
      transcript.passOnError(bytes);
    } else {
      transcript.passOn(bytes);
    }
  }

  void outputDropped(Suite suite) {
    transcript.say(suite.file + ": further output was dropped; " + Flag.JOBS + " 1 shows all\n");
  }

  void makeWayForErrors() {
    transcript.clearProgress();
  }

  void listed(TestResult test) {
    transcript.say(test.remark(test.name()));
  }

  /** Where collectors are compared, failures wait until all have run the file. */
  void testEnded(Suite suite, TestResult result) {
    if (options.verbose) {
      String where = options.comparesCollectors() ? " on " + suite.collector : "";
      String expected =
          result.expectedFailures().isEmpty()
              ? ""
              : ", failed as expected: " + String.join("; ", result.expectedFailures());
      transcript.say(
          "  %s%s%s (%s%s)\n"
              .formatted(
                  label(result.verdict()),
                  result.name(),
                  where,
                  Units.nanos(result.nanos()),
                  expected));
    }
    if (result.failed() && !options.comparesCollectors()) {
      transcript.say(result.report() + repeatLine(suite, result));
    } else if (result.verdict() == Verdict.SKIPPED) {
      remark(result.skipRemark());
    } else if (result.verdict() == Verdict.PASSED && result.checks() == 0) {
      remark(result.remark("warning: " + result.name() + " checks nothing"));
    }
  }

  private void remark(String line) {
    if (remarks.add(line)) {
      transcript.say(line);
    }
  }

  /** Takes the suites of one file: one for each collector on which it has run. */
  void fileEnded(List<Suite> suites) {
    remarks.clear();
    Tally tally = Tally.of(suites);
    if (tally.total() == 0 || options.lists) {
      return;
    }
    String where = "";
    String counts = counts(tally, "test");
    if (options.comparesCollectors()) {
      transcript.say(
          new FailuresByCollector(suites, options.collectors.size()).report(this::repeatLine));
      boolean alike = suites.stream().map(Suite::tally).distinct().count() == 1;
      where = " on " + Units.count(suites.size(), "collector");
      counts = alike ? counts(suites.get(0).tally(), "test") : counts(tally, "run");
    }
    Verdict verdict = tally.failed() == 0 ? Verdict.PASSED : Verdict.FAILED;
    transcript.say(label(verdict) + suites.get(0).file + where + " (" + counts + ")\n");
  }

  private static String counts(Tally tally, String noun) {
    String failed = tally.failed() == 0 ? "" : Units.count(tally.failed()) + " of ";
    return failed + Units.count(tally.total(), noun) + tally.skippedSuffix();
  }

  private String label(Verdict verdict) {
    return switch (verdict) {
      case PASSED -> transcript.inGreen("ok") + "    ";
      case SKIPPED -> "skip  ";
      case FAILED, ERROR -> transcript.inRed("FAIL") + "  ";
    };
  }

  private String repeatLine(Suite suite, TestResult result) {
    RepeatCommand command = new RepeatCommand("test", options.invocation, suite.collector);
    if (result.isRandom()) {
      command.add(Flag.SEED, Long.toString(options.seed));
    }
    if (!result.name().equals(Tester.OUTSIDE)) {
      command.add(Flag.ONLY, result.outermost());
    }
    return TestFailure.INDENT + "repeat: " + command.on(List.of(suite.file)) + "\n";
  }
}
