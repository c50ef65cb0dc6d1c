package utilisp.core.lab;

import java.util.ArrayList;
import java.util.List;
import utilisp.gc.CollectorPlan;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Pass;

/** Runs a full collection and tells, from its events alone, what each pass did. */
final class PauseExplanation implements GcListener {
  private static final int BAR_COLUMNS = 16;

  private final List<GcEvent> events = new ArrayList<>();

  private PauseExplanation() {}

  static String ofCollection(Heap heap) {
    PauseExplanation listener = new PauseExplanation();
    heap.monitor.addListener(listener);
    try {
      heap.collect();
    } finally {
      heap.monitor.removeListener(listener);
    }
    CollectorPlan kind = heap.monitor.collector();
    StringBuilder text = new StringBuilder(kind.collectorName());
    text.append(" on the ").append(kind.heapName()).append(" heap: ");
    text.append(kind.description()).append('\n');
    listener.events.forEach(event -> text.append('\n').append(describe(event)));
    return text.toString();
  }

  @Override
  public void pauseEnded(Heap heap, GcEvent event) {
    events.add(event);
  }

  private static String describe(GcEvent event) {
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
    return "%s\nCollection %s (%s) took %s, with %s.\n%s were in use: %s freed, %s kept, in a heap of %s.\n"
        .formatted(
            table,
            Units.count(event.number()),
            Units.label(event.kind()),
            Units.nanos(event.pauseNanos()),
            Units.count(event.passes().stream().filter(Pass::scansHeap).count(), "heap scan"),
            Units.bytes(event.usedBytesBefore()),
            Units.bytes(event.usedBytesBefore() - event.usedBytesAfter()),
            Units.bytes(event.usedBytesAfter()),
            Units.bytes(event.heapBytes()));
  }
}
