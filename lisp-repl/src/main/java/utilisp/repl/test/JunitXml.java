package utilisp.repl.test;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.xml.XmlEscapers;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import utilisp.core.test.TestFailure;
import utilisp.core.test.TestResult;
import utilisp.repl.test.Suite.Entry;
import utilisp.repl.test.Suite.Printed;

/** Writes results as the XML that Jenkins and GitLab read. */
final class JunitXml {
  private static final String PROLOG = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  private static final String WHOLE_RUN = "(the run)";
  private static final double NANOS_PER_SECOND = 1e9;
  private static final DateTimeFormatter TIMESTAMP =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final StringBuilder suites = new StringBuilder();
  private Tally total = Tally.NONE;
  private long totalNanos;

  /** Adds a suite, unless it has no results. */
  void add(Suite suite, boolean namesCollector) {
    List<Entry> entries = suite.entries();
    if (!entries.isEmpty()) {
      String name = suite.file + (namesCollector ? " [" + suite.collector + "]" : "");
      String timestamp = attribute("timestamp", TIMESTAMP.format(suite.started()));
      addSuite(name, timestamp, entries, suite.printedOutsideTests());
    }
  }

  /** Adds an error that belongs to the run as a whole. */
  void addError(String cause) {
    TestResult result = TestResult.error(WHOLE_RUN, WHOLE_RUN, null, 0, cause);
    addSuite("utilisp test", "", List.of(new Entry(result, Printed.NOTHING)), Printed.NOTHING);
  }

  String text() {
    return PROLOG + "<testsuites" + counts(total, totalNanos) + ">\n" + suites + "</testsuites>\n";
  }

  private void addSuite(String name, String timestamp, List<Entry> entries, Printed printed) {
    Tally tally = Tally.NONE;
    long nanos = 0;
    for (Entry entry : entries) {
      tally = tally.plus(Tally.of(entry.result()));
      nanos += entry.result().nanos();
    }
    total = total.plus(tally);
    totalNanos += nanos;
    suites.append("  <testsuite").append(attribute("name", name)).append(counts(tally, nanos));
    suites.append(timestamp).append(">\n");
    UniqueNames names = new UniqueNames(entries);
    for (Entry entry : entries) {
      addCase(names.next(entry.result().name()), name, entry);
    }
    suites.append(streams(printed, "    ")).append("  </testsuite>\n");
  }

  private void addCase(String name, String suiteName, Entry entry) {
    TestResult result = entry.result();
    suites.append("    <testcase").append(attribute("name", name));
    suites.append(attribute("classname", suiteName));
    if (result.place() != null) {
      suites.append(attribute("file", result.place().file()));
      suites.append(attribute("line", result.place().line()));
    }
    String content = verdict(result) + streams(entry.printed(), "      ");
    suites.append(time(result.nanos()));
    suites.append(content.isEmpty() ? "/>\n" : ">\n" + content + "    </testcase>\n");
  }

  private static String verdict(TestResult result) {
    return switch (result.verdict()) {
      case PASSED -> "";
      case SKIPPED ->
          "      <skipped" + attribute("message", String.valueOf(result.skipReason())) + "/>\n";
      case FAILED -> problem("failure", "check", result.failures().get(0), result);
      case ERROR ->
          problem(
              "error",
              "error",
              result.failures().stream().filter(TestFailure::isError).findFirst().orElseThrow(),
              result);
    };
  }

  private static String problem(String tag, String type, TestFailure first, TestResult result) {
    String attributes = attribute("message", first.summary()) + attribute("type", type);
    return element("      ", tag, attributes, result.report());
  }

  private static String streams(Printed printed, String indent) {
    return element(indent, "system-out", "", printed.out())
        + element(indent, "system-err", "", printed.err());
  }

  /** Nothing, if there is no text. */
  private static String element(String indent, String tag, String attributes, String text) {
    String escaped = XmlEscapers.xmlContentEscaper().escape(text);
    return text.isEmpty()
        ? ""
        : indent + "<" + tag + attributes + ">" + escaped + "</" + tag + ">\n";
  }

  private static String counts(Tally tally, long nanos) {
    return attribute("tests", tally.total())
        + attribute("failures", tally.failed() - tally.errors())
        + attribute("errors", tally.errors())
        + attribute("skipped", tally.skipped())
        + time(nanos);
  }

  private static String time(long nanos) {
    return attribute("time", String.format(Locale.ROOT, "%.3f", nanos / NANOS_PER_SECOND));
  }

  private static String attribute(String name, Object value) {
    return " " + name + "=\"" + escapeAttribute(value.toString()) + "\"";
  }

  private static String escapeAttribute(String text) {
    return XmlEscapers.xmlAttributeEscaper().escape(text);
  }

  /**
   * Numbers the later tests of one name, since a build server keeps only the first. Names are
   * compared as they are written, for all characters that XML forbids become the same one.
   */
  private static final class UniqueNames {
    private final Set<String> taken = new HashSet<>();
    private final Multiset<String> uses = HashMultiset.create();

    UniqueNames(List<Entry> entries) {
      entries.forEach(entry -> taken.add(escapeAttribute(entry.result().name())));
    }

    String next(String name) {
      String written = escapeAttribute(name);
      for (int earlier = uses.add(written, 1); earlier > 0; earlier = uses.add(written, 1)) {
        String suffix = " (" + (earlier + 1) + ")";
        if (taken.add(written + suffix)) {
          return name + suffix;
        }
      }
      return name;
    }
  }
}
