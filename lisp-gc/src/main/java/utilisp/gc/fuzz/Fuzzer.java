package utilisp.gc.fuzz;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import utilisp.gc.CollectorPlan;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.MarkerKind;

/** Tests one collector on random heaps against a model. A seed decides a whole case. */
public final class Fuzzer {
  /** The processor time that one pause or one operation may take. */
  private static final Duration TIME_LIMIT = Duration.ofSeconds(3);

  /** Once a case is known to fail, a hang is believed after this part of the limit. */
  private static final int SHRINKING_DIVISOR = 10;

  private final CollectorPlan collector;
  private final Function<HeapOptions, Heap> heaps;
  private final Duration timeLimit;

  /** The markers that the cases take in turn; empty for a collector that does not mark. */
  private final List<MarkerKind> markers;

  /** With a null marker, the cases use every marker if the collector takes one. */
  public Fuzzer(CollectorPlan collector, @Nullable MarkerKind marker) {
    this(collector, marker, collector::newHeap, TIME_LIMIT);
  }

  Fuzzer(
      CollectorPlan collector,
      @Nullable MarkerKind marker,
      Function<HeapOptions, Heap> heaps,
      Duration timeLimit) {
    this.collector = collector;
    this.heaps = heaps;
    this.timeLimit = timeLimit;
    List<MarkerKind> all = collector.marks() ? List.of(MarkerKind.values()) : List.of();
    markers = marker == null ? all : List.of(marker);
  }

  /** Runs the cases with the seeds from {@code firstSeed} on, up to the first that fails. */
  public Optional<Failure> run(long firstSeed, int cases) {
    return run(firstSeed, cases, operations -> {});
  }

  /** The same; while a failure is shrunk, the consumer hears how many operations are left. */
  public Optional<Failure> run(long firstSeed, int cases, IntConsumer shrinking) {
    for (int i = 0; i < cases; i++) {
      Optional<Fault> fault = attempt(firstSeed + i);
      if (fault.isPresent()) {
        return Optional.of(shrink(firstSeed + i, fault.get(), shrinking));
      }
    }
    return Optional.empty();
  }

  /** The whole case of a seed, in the form of {@link Failure#encodedCase}. */
  public int[] encodedCase(long seed) {
    return scenario(seed).encode();
  }

  /**
   * Runs an encoded case in this thread, with no time limit; returns what it failed with, if so.
   */
  public static @Nullable Throwable rerun(
      CollectorPlan collector, int[] encodedCase, CaseObserver observer) {
    return new ScenarioRun(collector::newHeap, Scenario.decode(encodedCase), observer)
        .run()
        .map(Fault::cause)
        .orElse(null);
  }

  Optional<Fault> attempt(long seed) {
    return attempt(scenario(seed), timeLimit);
  }

  private Scenario scenario(long seed) {
    return Scenario.generate(
        seed, markers.isEmpty() ? null : markers.get(Math.floorMod(seed, markers.size())));
  }

  private Optional<Fault> attempt(Scenario scenario, Duration limit) {
    return HangDetector.run(new ScenarioRun(heaps, scenario, null), limit);
  }

  private Failure shrink(long seed, Fault fault, IntConsumer progress) {
    Scenario scenario = scenario(seed);
    Duration limit =
        fault.cause() instanceof Hang ? timeLimit.dividedBy(SHRINKING_DIVISOR) : timeLimit;
    ScenarioShrinker shrinker =
        new ScenarioShrinker(
            scenario.operations(),
            fault,
            operations -> attempt(scenario.with(operations), limit),
            progress);
    shrinker.shrink();
    return new Failure(collector, seed, scenario.with(shrinker.smallest()), shrinker.fault());
  }
}
