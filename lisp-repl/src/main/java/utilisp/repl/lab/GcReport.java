package utilisp.repl.lab;

import static utilisp.repl.lab.HtmlPage.escape;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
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
  /** The latest to have paused, since {@code gc-use} may replace it. */
  private Heap heap;

  private final Set<String> earlier = new LinkedHashSet<>();
  private final String title;
  private final Timeline timeline = new Timeline();
  private final HeapPictures pictures;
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
    this(heap, title, new HeapPictures(System::nanoTime));
  }

  GcReport(Heap heap, String title, HeapPictures pictures) {
    this.heap = heap;
    this.pictures = pictures;
    this.title = title;
    firstUsedBytes = heap.usedBytes();
    firstHeapBytes = heap.sizeBytes();
    firstNanos = heap.monitor.ageNanos();
  }

  @Override
  public synchronized void pauseStarting(Heap paused) {
    if (!paused.equals(heap)) {
      earlier.add(heap.monitor.collector().toString());
      heap = paused;
    }
    pictures.pauseStarting(heap);
  }

  @Override
  public synchronized void pauseEnded(Heap unused, GcEvent event) {
    pictures.pauseEnded(heap, event);
    timeline.add(event);
    pauses++;
    pauseNanos += event.pauseNanos();
    longestNanos = Math.max(longestNanos, event.pauseNanos());
    mostKeptBytes = Math.max(mostKeptBytes, event.keptBytes());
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
  synchronized String toHtml() {
    CollectorPlan last = heap.monitor.collector();
    long endNanos = heap.monitor.ageNanos();
    return HtmlPage.fill(
        "report",
        data(endNanos),
        Map.of(
            "title", escape(title),
            "collector", escape(last.collectorName()),
            "heap", escape(last.heapName()),
            "description", escape(last.description() + earlierCollectors()),
            "figures", figures(endNanos - firstNanos),
            "passes", passRows()));
  }

  private String earlierCollectors() {
    return earlier.isEmpty() ? "" : " (before gc-use: " + String.join(", ", earlier) + ")";
  }

  private JsonObject data(long endNanos) {
    JsonArray ends = new JsonArray();
    ends.add(moment(firstNanos, firstUsedBytes, firstHeapBytes));
    ends.add(moment(endNanos, heap.usedBytes(), heap.sizeBytes()));
    JsonObject data = new JsonObject();
    data.addProperty("pauses", pauses);
    data.add("ends", ends);
    timeline.writeTo(data);
    pictures.writeTo(data);
    return data;
  }

  private static JsonObject moment(long nanos, long usedBytes, long heapBytes) {
    JsonObject json = new JsonObject();
    json.addProperty("time", nanos);
    json.addProperty("used", usedBytes);
    json.addProperty("heap", heapBytes);
    return json;
  }

  private String figures(long runNanos) {
    long mostLiveBytes = Math.max(mostKeptBytes, pictures.mostLiveBytes());
    return figure(Units.count(pauses), "collections")
        + figure(Units.nanos(runNanos), "run time")
        + figure(Units.nanos(pauseNanos), "in pauses (" + Units.percent(pauseNanos, runNanos) + ")")
        + figure(Units.nanos(longestNanos), "longest pause")
        + figure(Units.bytes(heap.monitor.allocatedBytes(heap)), "allocated")
        + figure(pauses == 0 ? "-" : Units.bytes(mostLiveBytes), "most found live")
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
}
