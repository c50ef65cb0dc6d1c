package utilisp.repl.test;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import utilisp.core.test.TestResult;
import utilisp.gc.CollectorPlan;

/** The results of one file on one collector. Other threads may read them while they come in. */
final class Suite {
  /** What a program has written on its two streams. */
  record Printed(String out, String err) {
    static final Printed NOTHING = new Printed("", "");
  }

  record Entry(TestResult result, Printed printed) {}

  final String file;
  final CollectorPlan collector;

  private final List<Entry> entries = new ArrayList<>();
  private Tally tally = Tally.NONE;
  private Instant started = Instant.now();
  private Printed printedOutsideTests = Printed.NOTHING;

  Suite(String file, CollectorPlan collector) {
    this.file = file;
    this.collector = collector;
  }

  synchronized void start() {
    started = Instant.now();
  }

  synchronized void add(TestResult result, Printed printed) {
    entries.add(new Entry(result, printed));
    tally = tally.plus(Tally.of(result));
  }

  synchronized void finish(Printed outsideTests) {
    printedOutsideTests = outsideTests;
  }

  synchronized List<Entry> entries() {
    return List.copyOf(entries);
  }

  List<TestResult> results() {
    return entries().stream().map(Entry::result).toList();
  }

  synchronized Tally tally() {
    return tally;
  }

  synchronized Instant started() {
    return started;
  }

  synchronized Printed printedOutsideTests() {
    return printedOutsideTests;
  }
}
