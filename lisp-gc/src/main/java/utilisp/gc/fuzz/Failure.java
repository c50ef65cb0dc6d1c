package utilisp.gc.fuzz;

import java.util.List;
import utilisp.gc.CollectorPlan;
import utilisp.gc.HeapOptions;
import utilisp.gc.MarkerKind;
import utilisp.gc.verify.BrokenHeapException;

/**
 * A case of the random test that went wrong, shrunk.
 *
 * @param seed the one that repeats it as a first case
 * @param operations the fewest found that still fail; the last of them did, or the check after it
 */
public record Failure(
    CollectorPlan collector,
    long seed,
    HeapOptions options,
    List<String> operations,
    Throwable cause) {

  private static final int FRAMES_SHOWN = 8;

  /** What happened, and the command that makes it happen again. */
  public String report() {
    MarkerKind marker = options.marker();
    StringBuilder text = new StringBuilder();
    text.append(collector).append(" fails with seed ").append(seed).append(": ").append(problem());
    text.append("\nOn a heap of ").append(options.initialBytes());
    text.append(" to ").append(options.maxBytes()).append(" bytes, after these operations");
    text.append(" (action, target, two sources, number):");
    operations.forEach(operation -> text.append("\n  ").append(operation));
    text.append("\nRepeat with: utilisp gc-fuzz --heap ").append(collector.heapName());
    text.append(" --gc ").append(collector.collectorName());
    text.append(marker == null ? "" : " --mark " + marker.label());
    return text.append(" --seed ").append(seed).append(" --cases 1").toString();
  }

  /** A crash inside a collector is shown with its place, for the person who is writing it. */
  private String problem() {
    if (cause instanceof Mismatch || cause instanceof BrokenHeapException) {
      return String.valueOf(cause.getMessage());
    }
    StringBuilder text = new StringBuilder("the collector crashed, a bug in it: " + cause);
    StackTraceElement[] frames = cause.getStackTrace();
    for (int i = 0; i < Math.min(FRAMES_SHOWN, frames.length); i++) {
      text.append("\n    in ").append(frames[i]);
    }
    return text.toString();
  }
}
