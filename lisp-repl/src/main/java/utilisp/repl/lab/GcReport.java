package utilisp.repl.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.html.HtmlEscapers;
import com.google.common.io.Resources;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import utilisp.core.lab.Units;
import utilisp.gc.CollectorPlan;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Pass;

/**
 * Watches a run and makes one HTML page of it, whose size does not grow with the run. The totals
 * are plain HTML; the page's own script draws the charts from data that it holds.
 */
final class GcReport implements GcListener {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");

  /** The latest to have paused, since {@code gc-use} may replace it. */
  private Heap heap;

  private final String title;
  private final Timeline timeline = new Timeline();
  private final HeapPictures album = new HeapPictures();
  private final Map<String, Pass> passTotals = new LinkedHashMap<>();
  private final long firstUsedBytes;
  private final long firstHeapBytes;
  private final long firstNanos;
  private long pauses;
  private long pauseNanos;
  private long longestNanos;
  private long mostKeptBytes;

  /** The title says what is run. */
  GcReport(Heap heap, String title) {
    this.heap = heap;
    this.title = title;
    firstUsedBytes = heap.usedBytes();
    firstHeapBytes = heap.sizeBytes();
    firstNanos = heap.monitor.ageNanos();
  }

  @Override
  public synchronized void pauseStarting(Heap paused) {
    heap = paused;
    album.pauseStarting(heap);
  }

  @Override
  public synchronized void pauseEnded(Heap unused, GcEvent event) {
    album.pauseEnded(heap, event);
    timeline.add(event);
    pauses++;
    pauseNanos += event.pauseNanos();
    longestNanos = Math.max(longestNanos, event.pauseNanos());
    mostKeptBytes = Math.max(mostKeptBytes, event.usedBytesAfter());
    for (Pass pass : event.passes()) {
      passTotals.merge(pass.name(), pass, GcReport::sum);
    }
  }

  synchronized long pauses() {
    return pauses;
  }

  private static Pass sum(Pass a, Pass b) {
    return new Pass(
        a.name(), a.nanos() + b.nanos(), a.count() + b.count(), a.unit(), a.scansHeap());
  }

  /** The page. It reads no object, so any thread may ask for it, whatever state the heap is in. */
  synchronized String toHtml() throws IOException {
    CollectorPlan kind = heap.monitor.collector();
    long endNanos = heap.monitor.ageNanos();
    Map<String, String> parts =
        Map.of(
            "title", escape(title),
            "collector", escape(kind.collectorName()),
            "heap", escape(kind.heapName()),
            "description", escape(kind.description()),
            "figures", figures(endNanos - firstNanos),
            "passes", passRows(),
            "data", data(endNanos).toString(),
            "style", resource("report.css"),
            "script", resource("report.js"));
    return PLACEHOLDER
        .matcher(resource("report.html"))
        .replaceAll(
            name -> Matcher.quoteReplacement(Objects.requireNonNull(parts.get(name.group(1)))));
  }

  private Json data(long endNanos) {
    Json first = moment(firstNanos, firstUsedBytes, firstHeapBytes);
    Json last = moment(endNanos, heap.usedBytes(), heap.sizeBytes());
    Json data = new Json().put("pauses", pauses).put("ends", List.of(first, last), end -> end);
    timeline.writeTo(data);
    album.writeTo(data);
    return data;
  }

  private static Json moment(long nanos, long usedBytes, long heapBytes) {
    return new Json().put("time", nanos).put("used", usedBytes).put("heap", heapBytes);
  }

  private String figures(long runNanos) {
    return figure(Units.count(pauses), "collections")
        + figure(Units.nanos(pauseNanos), "in pauses (" + Units.percent(pauseNanos, runNanos) + ")")
        + figure(Units.nanos(longestNanos), "longest pause")
        + figure(Units.bytes(heap.monitor.allocatedBytes(heap)), "allocated")
        + figure(Units.bytes(mostKeptBytes), "most kept")
        + figure(Units.bytes(heap.sizeBytes()), "heap at the end");
  }

  private static String figure(String value, String meaning) {
    return "<li><b>" + value + "</b>" + meaning + "</li>";
  }

  private String passRows() {
    long slowest = passTotals.values().stream().mapToLong(Pass::nanos).max().orElse(0);
    StringBuilder rows = new StringBuilder();
    for (Pass pass : passTotals.values()) {
      rows.append(
          "<tr><td>%s<td class=n>%s<td>%s<td class=n>%s<td class=n>%s<td class=bar><i style=\"width:%s\"></i>\n"
              .formatted(
                  escape(pass.name()),
                  Units.count(pass.count()),
                  escape(pass.unit()),
                  Units.nanos(pass.nanos()),
                  Units.percent(pass.nanos(), pauseNanos),
                  Units.percent(pass.nanos(), slowest)));
    }
    return rows.toString();
  }

  private static String escape(String text) {
    return HtmlEscapers.htmlEscaper().escape(text);
  }

  private static String resource(String name) throws IOException {
    return Resources.toString(Resources.getResource(GcReport.class, name), UTF_8);
  }
}
