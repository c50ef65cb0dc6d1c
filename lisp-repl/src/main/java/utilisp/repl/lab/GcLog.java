package utilisp.repl.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import utilisp.core.lab.Units;
import utilisp.gc.CollectorPlan;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;

/** Writes a line for each pause as it ends, for people or as JSON. */
final class GcLog implements GcListener {
  private final PrintStream out;
  private final boolean asJson;

  GcLog(OutputStream out, boolean asJson) {
    this.out = new PrintStream(out, false, UTF_8);
    this.asJson = asJson;
  }

  @Override
  public void pauseEnded(Heap heap, GcEvent event) {
    CollectorPlan kind = heap.monitor.collector();
    out.print(asJson ? EventJson.logLine(kind, event) : toText(kind, event));
    out.flush();
  }

  /** Closes the stream; returns whether every line was written. */
  boolean close() {
    out.close();
    return !out.checkError();
  }

  private static String toText(CollectorPlan kind, GcEvent event) {
    return "[gc %s] %s %s (%s): %s -> %s of %s, %s\n"
        .formatted(
            event.number(),
            kind.collectorName(),
            Units.label(event.kind()),
            Units.label(event.cause()),
            Units.bytes(event.usedBytesBefore()),
            Units.bytes(event.usedBytesAfter()),
            Units.bytes(event.heapBytes()),
            Units.nanos(event.pauseNanos()));
  }
}
