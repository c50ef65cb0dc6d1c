package utilisp.gc.fuzz;

import java.util.Arrays;
import java.util.List;
import utilisp.gc.CollectorPlan;
import utilisp.gc.HeapOptions;
import utilisp.gc.MarkerKind;
import utilisp.gc.verify.BrokenHeapException;

/** A case of the random test that went wrong, shrunk to the fewest operations found that do. */
public final class Failure {
  private static final int FRAMES_SHOWN = 8;

  private final CollectorPlan collector;
  private final long seed;
  private final Scenario scenario;
  private final Fault fault;

  Failure(CollectorPlan collector, long seed, Scenario scenario, Fault fault) {
    this.collector = collector;
    this.seed = seed;
    this.scenario = scenario;
    this.fault = fault;
  }

  /** The one that repeats it as a first case. */
  public long seed() {
    return seed;
  }

  public Throwable cause() {
    return fault.cause();
  }

  /** Whether the case does not end, so that running it again needs a time limit. */
  public boolean isHang() {
    return cause() instanceof Hang;
  }

  /** As Lisp. The last of them failed, or the check after it. */
  public List<String> operations() {
    return fault.transcript().lines();
  }

  /** The shrunk case as plain data, for {@link Fuzzer#rerun}. */
  public int[] encodedCase() {
    return scenario.encode();
  }

  /** What happened, and the commands that make it happen again. */
  public String report() {
    return report("");
  }

  /** The same, for commands that need further options: each with a space before it. */
  public String report(String furtherOptions) {
    HeapOptions options = scenario.options();
    StringBuilder text = new StringBuilder();
    text.append(collector).append(" fails with seed ").append(seed).append(": ").append(problem());
    text.append("\nOn a heap of ").append(options.initialBytes());
    text.append(" to ").append(options.maxBytes()).append(" bytes, after these operations:");
    operations().forEach(operation -> text.append("\n  ").append(operation));
    MarkerKind marker = options.marker();
    String choice =
        furtherOptions
            + " --heap "
            + collector.heapName()
            + " --gc "
            + collector.collectorName()
            + (marker == null ? "" : " --mark " + marker.label());
    text.append("\nRepeat with: utilisp gc-fuzz" + choice + " --seed " + seed + " --cases 1");
    if (!isHang()) {
      text.append("\nWatch it with: utilisp gc-replay" + choice + " fuzz:" + seed);
    }
    return text.toString();
  }

  /** A crash or a hang inside a collector is shown with its place, for the person who writes it. */
  private String problem() {
    Throwable cause = cause();
    if (cause instanceof Mismatch || cause instanceof BrokenHeapException) {
      return String.valueOf(cause.getMessage());
    }
    StringBuilder text =
        new StringBuilder(
            isHang()
                ? "the collector hangs: " + cause.getMessage()
                : "the collector crashed, a bug in it: " + cause);
    Arrays.stream(cause.getStackTrace())
        .limit(FRAMES_SHOWN)
        .forEach(frame -> text.append("\n    in ").append(frame));
    return text.toString();
  }
}
