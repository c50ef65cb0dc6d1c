package utilisp.core.lab;

import java.util.Comparator;
import java.util.Map;
import utilisp.core.lab.HeapSurvey.Tally;
import utilisp.core.lab.HeapSurvey.Use;
import utilisp.gc.CollectorPlan;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Region;

/** The tables of {@code (room)}. */
final class Room {
  private Room() {}

  static String describe(Heap heap) {
    HeapSurvey survey = new HeapSurvey(heap);
    return title(heap) + "\n\n" + byRegion(survey) + "\n" + byType(survey);
  }

  /** Names the heap and its collector. */
  static String title(Heap heap) {
    CollectorPlan kind = heap.monitor.collector();
    return "%s heap of %s, %s collector, %s so far"
        .formatted(
            kind.heapName(),
            Units.bytes(heap.sizeBytes()),
            kind.collectorName(),
            Units.count(heap.monitor.pauses(), "collection"));
  }

  private static TextTable byRegion(HeapSurvey survey) {
    TextTable table = new TextTable("lrrrrr").row("region", "size", "live", "dead", "free", "used");
    for (Region region : survey.regions()) {
      addUse(table, region.name(), survey.use(region.start(), region.end()));
    }
    addUse(table, "total", survey.use(0, survey.heapWords()));
    return table;
  }

  private static void addUse(TextTable table, String name, Use use) {
    table.row(
        name,
        Units.words(use.words()),
        Units.words(use.liveWords()),
        Units.words(use.deadWords()),
        Units.words(use.freeWords()),
        Units.percent(use.liveWords() + use.deadWords(), use.words()));
  }

  private static TextTable byType(HeapSurvey survey) {
    TextTable table = new TextTable("lrrrr").row("type", "live", "size", "dead", "size");
    survey.tallies().entrySet().stream()
        .sorted(Comparator.comparingLong(entry -> -entry.getValue().liveWords))
        .forEach(entry -> addTally(table, entry));
    return table;
  }

  private static void addTally(TextTable table, Map.Entry<Kind, Tally> entry) {
    Tally tally = entry.getValue();
    table.row(
        entry.getKey().label(),
        Units.count(tally.liveObjects),
        Units.words(tally.liveWords),
        Units.count(tally.deadObjects),
        Units.words(tally.deadWords));
  }
}
