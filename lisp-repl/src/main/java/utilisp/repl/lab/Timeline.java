package utilisp.repl.lab;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import utilisp.core.lab.Units;
import utilisp.gc.GcEvent;

/**
 * Every pause of a run, in bounded space: neighbours are merged into spans of equal count, and a
 * span keeps its extremes and their times, so that no peak is lost.
 */
final class Timeline {
  private static final int MAX_SPANS = 600;

  /** Neighbouring pauses, by their first and last and by those that hold an extreme. */
  private record Span(
      long firstNumber,
      GcEvent last,
      GcEvent fullest,
      GcEvent emptiest,
      GcEvent mostKept,
      GcEvent longest) {

    static Span of(GcEvent event) {
      return new Span(event.number(), event, event, event, event, event);
    }

    long count() {
      return last.number() - firstNumber + 1;
    }

    Span with(Span next) {
      return new Span(
          firstNumber,
          next.last,
          greater(fullest, next.fullest, GcEvent::usedBytesBefore),
          greater(emptiest, next.emptiest, event -> -event.usedBytesAfter()),
          greater(mostKept, next.mostKept, GcEvent::keptBytes),
          greater(longest, next.longest, GcEvent::pauseNanos));
    }

    private static GcEvent greater(GcEvent a, GcEvent b, ToLongFunction<GcEvent> figure) {
      return figure.applyAsLong(a) >= figure.applyAsLong(b) ? a : b;
    }

    JsonObject toJson() {
      JsonObject json = new JsonObject();
      json.addProperty("first", firstNumber);
      json.addProperty("count", count());
      json.add("before", sample(fullest.startNanos(), fullest.usedBytesBefore()));
      json.add("after", sample(endOf(emptiest), emptiest.usedBytesAfter()));
      if (mostKept.keptBytes() != GcEvent.NO_TRACE) {
        json.add("kept", sample(endOf(mostKept), mostKept.keptBytes()));
      }
      json.add("pause", sample(longest.startNanos(), longest.pauseNanos()));
      json.addProperty("kind", Units.label(longest.kind()));
      json.addProperty("heap", last.heapBytes());
      return json;
    }

    private static long endOf(GcEvent event) {
      return event.startNanos() + event.pauseNanos();
    }

    private static JsonArray sample(long nanos, long value) {
      JsonArray pair = new JsonArray();
      pair.add(nanos);
      pair.add(value);
      return pair;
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
