package utilisp.repl.lab;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import utilisp.core.lab.Units;
import utilisp.gc.GcEvent;

/**
 * Every pause of a run, in bounded space: neighbours are merged into spans of equal count, and a
 * span keeps its extremes, so that no peak is lost.
 */
final class Timeline {
  private static final int MAX_SPANS = 600;

  private record Span(
      long first,
      long count,
      long startNanos,
      long endNanos,
      long mostUsed,
      long leastUsed,
      long mostKept,
      long heapBytes,
      long longestNanos,
      String longestKind) {

    static Span of(GcEvent event) {
      return new Span(
          event.number(),
          1,
          event.startNanos(),
          event.startNanos() + event.pauseNanos(),
          event.usedBytesBefore(),
          event.usedBytesAfter(),
          event.keptBytes(),
          event.heapBytes(),
          event.pauseNanos(),
          Units.label(event.kind()));
    }

    Span with(Span next) {
      return new Span(
          first,
          count + next.count,
          startNanos,
          next.endNanos,
          Math.max(mostUsed, next.mostUsed),
          Math.min(leastUsed, next.leastUsed),
          Math.max(mostKept, next.mostKept),
          next.heapBytes,
          Math.max(longestNanos, next.longestNanos),
          longestNanos >= next.longestNanos ? longestKind : next.longestKind);
    }

    JsonObject toJson() {
      JsonObject json = new JsonObject();
      json.addProperty("first", first);
      json.addProperty("count", count);
      json.addProperty("start", startNanos);
      json.addProperty("end", endNanos);
      json.addProperty("before", mostUsed);
      json.addProperty("after", leastUsed);
      json.addProperty("kept", mostKept);
      json.addProperty("heap", heapBytes);
      json.addProperty("pause", longestNanos);
      json.addProperty("kind", longestKind);
      return json;
    }
  }

  private List<Span> spans = new ArrayList<>();
  private long pausesPerSpan = 1;

  void add(GcEvent event) {
    int last = spans.size() - 1;
    if (last >= 0 && spans.get(last).count() < pausesPerSpan) {
      spans.set(last, spans.get(last).with(Span.of(event)));
      return;
    }
    if (spans.size() == MAX_SPANS) {
      halve();
    }
    spans.add(Span.of(event));
  }

  private void halve() {
    List<Span> merged = new ArrayList<>();
    for (int i = 0; i < spans.size(); i += 2) {
      merged.add(spans.get(i).with(spans.get(i + 1)));
    }
    spans = merged;
    pausesPerSpan *= 2;
  }

  void writeTo(JsonObject json) {
    JsonArray array = new JsonArray();
    spans.forEach(span -> array.add(span.toJson()));
    json.addProperty("pausesPerSpan", pausesPerSpan);
    json.add("spans", array);
  }
}
