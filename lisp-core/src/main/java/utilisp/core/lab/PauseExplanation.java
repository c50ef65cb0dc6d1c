package utilisp.core.lab;

import java.util.List;
import java.util.stream.Stream;
import utilisp.gc.CollectorPlan;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Pass;
import utilisp.gc.PauseKind;
import utilisp.gc.Region;

/** Has a collector work, and tells from its events alone what each pass did. */
final class PauseExplanation implements GcListener {
  private static final int BAR_COLUMNS = 16;

  private final StringBuilder text = new StringBuilder();
  private List<Region> regionsBefore = List.of();
  private boolean wasMidCycle;

  private PauseExplanation() {}

  static String of(Heap heap, Runnable work) {
    CollectorPlan plan = heap.monitor.collector();
    PauseExplanation listener = new PauseExplanation();
    heap.monitor.addListener(listener);
    try {
      work.run();
    } finally {
      heap.monitor.removeListener(listener);
    }
    return "%s on the %s heap: %s\n%s"
        .formatted(plan.collectorName(), plan.heapName(), plan.description(), listener.text);
  }

  @Override
  public void pauseStarting(Heap heap) {
    regionsBefore = heap.regions();
    wasMidCycle = heap.isMidCycle();
  }

  @Override
  public void pauseEnded(Heap heap, GcEvent event) {
    text.append('\n').append(passes(event));
    if (regionsBefore.size() > 1) {
      text.append('\n').append(regions(heap.regions()));
    }
    text.append(
        "\nCollection %s (%s) took %s, with %s.\n%s were in use: %s freed, %s %s, in a heap of %s.\n"
            .formatted(
                Units.count(event.number()),
                Units.label(event.kind()),
                Units.nanos(event.pauseNanos()),
                Units.count(event.passes().stream().filter(Pass::scansHeap).count(), "heap scan"),
                Units.bytes(event.usedBytesBefore()),
                Units.bytes(Math.max(0, event.usedBytesBefore() - event.usedBytesAfter())),
                Units.bytes(event.usedBytesAfter()),
                event.kind() == PauseKind.FULL ? "kept" : "still in use",
                Units.bytes(event.heapBytes())));
    if (event.kind() != PauseKind.FULL) {
      text.append(progress(heap, event));
    }
  }

  private static TextTable passes(GcEvent event) {
    TextTable table = new TextTable("lrlrl").row("pass", "count", "", "time");
    for (Pass pass : event.passes()) {
      long bar = Math.round((double) BAR_COLUMNS * pass.nanos() / Math.max(1, event.pauseNanos()));
      table.row(
          pass.name(),
          Units.count(pass.count()),
          pass.unit(),
          Units.nanos(pass.nanos()),
          "#".repeat((int) bar));
    }
    return table;
  }

  /** Regions go by name, since two spaces may have changed places. */
  private TextTable regions(List<Region> after) {
    TextTable table = new TextTable("lrr").row("region", "used before", "after");
    Stream.concat(regionsBefore.stream(), after.stream())
        .map(Region::name)
        .distinct()
        .forEach(name -> table.row(name, usedIn(regionsBefore, name), usedIn(after, name)));
    return table;
  }

  private static String usedIn(List<Region> regions, String name) {
    return Units.words(
        regions.stream().filter(r -> r.name().equals(name)).mapToLong(Region::usedWords).sum());
  }

  /** What a pause that is no full collection has done toward one. */
  private String progress(Heap heap, GcEvent event) {
    if (event.keptBytes() != GcEvent.NO_TRACE) {
      return "It completed a trace, which found " + Units.bytes(event.keptBytes()) + " live.\n";
    } else if (heap.isMidCycle()) {
      return wasMidCycle
          ? "The cycle goes on.\n"
          : "It began a cycle, which further steps go on with.\n";
    }
    return wasMidCycle ? "It ended the cycle.\n" : "";
  }
}
