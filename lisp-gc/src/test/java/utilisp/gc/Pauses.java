package utilisp.gc;

import java.util.ArrayList;
import java.util.List;

/** Records a heap's pauses, so that a test can count their work instead of timing it. */
public final class Pauses implements GcListener {
  private final List<GcEvent> events = new ArrayList<>();

  /** Records from now on. */
  public static Pauses of(Heap heap) {
    Pauses pauses = new Pauses();
    heap.monitor.addListener(pauses);
    return pauses;
  }

  @Override
  public void pauseEnded(Heap heap, GcEvent event) {
    events.add(event);
  }

  public long count(PauseKind kind) {
    return events.stream().filter(event -> event.kind() == kind).count();
  }

  /** The counts of all passes, added up. */
  public long totalWork() {
    return events.stream().mapToLong(Pauses::work).sum();
  }

  /** The most that one pause did. */
  public long mostWork() {
    return events.stream().mapToLong(Pauses::work).max().orElseThrow();
  }

  private static long work(GcEvent event) {
    return event.passes().stream().mapToLong(Pass::count).sum();
  }
}
