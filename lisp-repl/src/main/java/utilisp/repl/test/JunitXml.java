package utilisp.repl.test;

import com.google.common.xml.XmlEscapers;
import java.util.List;
import java.util.Locale;
import utilisp.core.test.TestResult;
import utilisp.core.test.TestResult.Failure;

/** Writes results as the XML that build servers read. A test has a failure for any cause. */
final class JunitXml {
  private static final double NANOS_PER_SECOND = 1e9;

  private final StringBuilder xml =
      new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");

  private JunitXml() {}

  /** With {@code namesCollectors}, each suite's name says on which collector it ran. */
  static String of(List<Suite> suites, boolean namesCollectors) {
    JunitXml writer = new JunitXml();
    writer.xml.append("<testsuites");
    writer.totals(suites.stream().flatMap(suite -> suite.results().stream()).toList());
    for (Suite suite : suites) {
      writer.suite(suite, suite.file() + (namesCollectors ? " [" + suite.collector() + "]" : ""));
    }
    return writer.xml.append("</testsuites>\n").toString();
  }

  private void suite(Suite suite, String name) {
    xml.append("  <testsuite");
    attribute("name", name);
    totals(suite.results());
    for (TestResult result : suite.results()) {
      xml.append("    <testcase");
      attribute("name", result.name());
      attribute("classname", name);
      if (result.place() != null) {
        attribute("file", result.place().file());
        attribute("line", result.place().line());
      }
      time(result.nanos());
      if (result.passed()) {
        xml.append("/>\n");
      } else {
        failure(result);
      }
    }
    xml.append("  </testsuite>\n");
  }

  private void failure(TestResult result) {
    Failure first = result.failures().get(0);
    xml.append(">\n      <failure");
    attribute("message", first.summary());
    attribute("type", first.isError() ? "error" : "check");
    xml.append('>').append(XmlEscapers.xmlContentEscaper().escape(result.report()));
    xml.append("</failure>\n    </testcase>\n");
  }

  private void totals(List<TestResult> results) {
    attribute("tests", results.size());
    attribute("failures", results.stream().filter(result -> !result.passed()).count());
    attribute("errors", 0);
    time(results.stream().mapToLong(TestResult::nanos).sum());
    xml.append(">\n");
  }

  private void time(long nanos) {
    attribute("time", String.format(Locale.ROOT, "%.3f", nanos / NANOS_PER_SECOND));
  }

  private void attribute(String name, Object value) {
    String text = XmlEscapers.xmlAttributeEscaper().escape(value.toString());
    xml.append(' ').append(name).append("=\"").append(text).append('"');
  }
}
