package utilisp.repl.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.core.lab.Units;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.repl.Call;

class LabCommandsTest {
  @TempDir Path folder;

  private Call call(String... arguments) {
    return Call.in(folder, arguments);
  }

  private void program(String text) throws IOException {
    Files.writeString(folder.resolve("p.l"), text);
  }

  @Test
  void logHasALineForEachPause() throws IOException {
    assertThat(call("--gc-log", "-e", "(progn (gc) (gc))").err().lines())
        .hasSize(2)
        .allMatch(line -> line.matches("\\[gc \\d] morris full \\(request\\): .* -> .*"));
    assertThat(call("--gc", "generational", "--gc-log=log", "-e", "(progn (gc-step) (gc))").err())
        .isEmpty();
    List<String> lines = Files.readAllLines(folder.resolve("log"));
    assertThat(lines)
        .hasSize(2)
        .allMatch(line -> line.matches("\\{\"number\":.*\"passes\":\\[\\{.*}"));
    assertThat(lines.get(0)).contains("\"kind\":\"scavenge\"", "\"collector\":\"generational\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"nil", "(quit 3)", "(car 1)", "(vector 9000000)"})
  void reportIsWrittenHoweverTheRunEnds(String ending) throws IOException {
    call(
        "--max-heap=1m",
        "--gc-report",
        "r.html",
        "-e",
        "(progn (gc) '|</script>{{data}} " + ending + ")");
    assertThat(Files.readString(folder.resolve("r.html")))
        .contains("<td>mark<", "\"pictures\"", "&lt;/script&gt;{{data}}")
        .doesNotContain("http", "src=", "href=");
  }

  /** Pictures are rationed by time, so their cost is given here and not measured. */
  private static String reportOf(int collections, Duration pictureCost) {
    AtomicLong now = new AtomicLong();
    HeapPictures pictures = new HeapPictures(() -> now.addAndGet(pictureCost.toNanos()));
    Heap heap = CollectorKind.MORRIS.newHeap(HeapOptions.DEFAULT.withSizes(1 << 14, 1 << 14));
    GcReport report = new GcReport(heap, "many", pictures);
    heap.monitor.addListener(report);
    for (int i = 0; i < collections; i++) {
      heap.collect();
    }
    return report.toHtml();
  }

  @Test
  void reportTakesNoMorePicturesThanItCanAfford() {
    assertThat(reportOf(10, Duration.ofMinutes(1))).containsOnlyOnce("\"first-number\":");
  }

  @Test
  void reportStaysSmallAndKeepsItsTotals() {
    String html = reportOf(100_000, Duration.ZERO);
    assertThat(html).hasSizeLessThan(500_000).contains("<b>100,000</b>");
    Matcher spans = Pattern.compile("\"first\":\\d+,\"count\":(\\d+)").matcher(html);
    assertThat(spans.results().mapToLong(span -> Long.parseLong(span.group(1))).sum())
        .isEqualTo(100_000);
    assertThat(html).containsPattern("\"number\":99\\d{3},");
  }

  @Test
  void reportOfAnIncrementalRunGivesWhatWasLive() throws IOException {
    program("(do ((i 0 (1+ i))) ((= i 3000)) (make-string 1000))");
    call("--gc", "baker", "--gc-report", "r.html", "p.l");
    assertThat(Files.readString(folder.resolve("r.html")))
        .containsPattern("<b>\\d\\d\\.\\d KB</b>most found live")
        .contains("\"first-number\":1,");
  }

  @Test
  void sweepHasEachSizeWithItsSpreadAndTheSameCountsEveryTime() throws IOException {
    String name = "<p>.l";
    Files.writeString(folder.resolve(name), "(do ((i 0 (1+ i))) ((= i 300)) (make-string 999))");
    Call call =
        call(
            "gc-compare",
            "--gc=morris",
            "--sweep",
            "--count",
            "--csv=s.csv",
            "--html=s.html",
            name);
    assertThat(call.status()).isZero();
    assertThat(call.err()).contains("5 sizes");
    List<String> lines = Files.readAllLines(folder.resolve("s.csv"));
    List<String> header = List.of(lines.get(0).split(","));
    Function<String, List<Long>> column =
        key ->
            lines.stream()
                .skip(1)
                .map(line -> Long.valueOf(line.split(",", -1)[header.indexOf(key)]))
                .toList();
    assertThat(column.apply("heap-bytes")).hasSize(5).isSorted().doesNotHaveDuplicates();
    assertThat(column.apply("repeats")).allMatch(repeats -> repeats >= 3);
    assertThat(column.apply("collections")).isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(column.apply("time-min-ns").get(0))
        .isLessThanOrEqualTo(column.apply("time-ns").get(0));
    assertThat(Files.readString(folder.resolve("s.html")))
        .contains("&lt;p&gt;.l", "\"reads\":[" + column.apply("gc-reads").get(0))
        .doesNotContain("<p>.l", "src=", "href=");

    String size = column.apply("heap-bytes").get(0).toString();
    assertThat(column.apply("gc-writes").get(0)).isPositive();
    assertThat(call("gc-compare", "--gc=morris", "--count", "--max-heap", size, name).out())
        .containsSubsequence(
            Units.count(column.apply("gc-reads").get(0)),
            Units.count(column.apply("gc-writes").get(0)));
    assertThat(call("gc-compare", "--csv=s.csv", name).err()).contains("add --sweep");
  }

  @Test
  void sweepKeepsWithinTheLimit() {
    assertThat(Sweep.sizes(1 << 20, 1 << 30)).startsWith(1280L << 10).endsWith(8L << 20);
    assertThat(Sweep.sizes(1 << 20, 2 << 20)).hasSize(5).endsWith(2L << 20);
  }

  @Test
  void fileThatCannotBeWrittenIsRefusedBeforeTheRun() throws IOException {
    program("(print 1)");
    assertThat(call("--gc-report", "no/r.html", "p.l"))
        .isEqualTo(
            new Call(2, "", "utilisp: --gc-report: cannot write no/r.html: no such directory\n"));
    assertThat(call("--gc-report", "p.l").status()).isEqualTo(2);
    assertThat(folder.resolve("p.l")).hasContent("(print 1)");
  }

  @Test
  void compareRunsEveryCollectorOnTheSameInput() throws IOException {
    program("(print (list (read) argv))");
    Call call = Call.fed("datum", folder, "gc-compare", "p.l", "word");
    for (CollectorKind kind : CollectorKind.values()) {
      assertThat(call.out()).containsPattern(kind + " +same ");
      assertThat(call.err()).contains("] " + kind);
    }
    assertThat(call.out()).endsWith("collectors: " + "(datum (\"word\"))\n".length() + " bytes.\n");
    assertThat(call.status()).isZero();
  }

  @Test
  void compareShowsADifferenceAndAFailure() throws IOException {
    program("(print 1) (print (symsize))");
    Call differing = call("gc-compare", "--gc", "cheney", "p.l");
    assertThat(differing.out())
        .contains("DIFFERS", "at line 2", "actual:   0", "utilisp --heap fusuma --gc cheney p.l");
    assertThat(differing.status()).isEqualTo(1);
    program("(car 1)");
    Call failing = call("gc-compare", "--gc", "morris", "p.l");
    assertThat(failing.out()).contains("FAILS", "p.l:1: illegal argument type");
    assertThat(failing.status()).isEqualTo(1);
    assertThat(call("gc-compare", "missing.l").status()).isEqualTo(2);
  }

  @Test
  void smallestHeapIsOneThatRunsAndLittleLessDoesNot() throws IOException {
    program("(print (vector-length (vector 50000)))");
    Matcher least =
        Pattern.compile("(\\d+) KB\n")
            .matcher(call("gc-compare", "--min-heap", "--gc", "fusuma", "p.l").out());
    assertThat(least.find()).isTrue();
    int kb = Integer.parseInt(least.group(1));
    assertThat(call("--gc", "fusuma", "--max-heap", kb + "k", "p.l").status()).isZero();
    assertThat(call("--gc", "fusuma", "--max-heap", kb * 97 / 100 + "k", "p.l").status())
        .isEqualTo(1);
  }

  @Test
  void fuzzTakesTheChosenCollectors() {
    assertThat(call("gc-fuzz", "--gc", "cheney", "--seed", "5", "--cases", "2"))
        .isEqualTo(
            new Call(
                0,
                "2 cases for each collector, from seed 5\n"
                    + "ok    utilisp cheney\n"
                    + "ok    fusuma cheney\n"
                    + "2 passed, 0 failed\n",
                ""));
    assertThat(call("gc-fuzz", "--cases", "0").status()).isEqualTo(2);
    assertThat(call("gc-fuzz", "--gc", "cheney", "--mark", "stack").status()).isEqualTo(2);
  }
}
