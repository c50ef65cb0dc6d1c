package utilisp.repl.lab;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import utilisp.core.lab.Units;
import utilisp.gc.CollectorPlan;
import utilisp.gc.GcEvent;
import utilisp.gc.Pass;

/** A pause as JSON. The keys are those of {@code --gc-log=FILE}, on which users' programs rely. */
final class EventJson {
  private EventJson() {}

  static String logLine(CollectorPlan collector, GcEvent event) {
    JsonObject json = of(event);
    json.addProperty("heap", collector.heapName());
    json.addProperty("collector", collector.collectorName());
    return json + "\n";
  }

  static JsonObject of(GcEvent event) {
    JsonObject json = new JsonObject();
    json.addProperty("number", event.number());
    json.addProperty("kind", Units.label(event.kind()));
    json.addProperty("cause", Units.label(event.cause()));
    json.addProperty("start-ns", event.startNanos());
    json.addProperty("pause-ns", event.pauseNanos());
    json.addProperty("pause-us", event.pauseMicros());
    json.addProperty("wanted-bytes", event.wantedBytes());
    json.addProperty("used-bytes-before", event.usedBytesBefore());
    json.addProperty("used-bytes-after", event.usedBytesAfter());
    if (event.keptBytes() != GcEvent.NO_TRACE) {
      json.addProperty("kept-bytes", event.keptBytes());
    }
    json.addProperty("heap-bytes", event.heapBytes());
    JsonArray passes = new JsonArray();
    event.passes().forEach(pass -> passes.add(of(pass)));
    json.add("passes", passes);
    return json;
  }

  private static JsonObject of(Pass pass) {
    JsonObject json = new JsonObject();
    json.addProperty("name", pass.name());
    json.addProperty("ns", pass.nanos());
    json.addProperty("count", pass.count());
    json.addProperty("unit", pass.unit());
    return json;
  }
}
