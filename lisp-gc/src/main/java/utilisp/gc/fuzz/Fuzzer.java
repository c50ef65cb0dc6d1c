package utilisp.gc.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import utilisp.gc.CollectorPlan;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.MarkerKind;
import utilisp.gc.fuzz.ScenarioRun.Fault;

/** Tests one collector on random heaps against a model. A seed decides a whole case. */
public final class Fuzzer {
  private static final HeapOptions PROBE = new HeapOptions(1 << 16, 1 << 16, 1, null);

  private final CollectorPlan collector;
  private final Function<HeapOptions, Heap> heaps;

  /** The markers that the cases take in turn; empty for a collector that does not mark. */
  private final List<MarkerKind> markers;

  /** With a null marker, the cases use every marker that the collector accepts. */
  public Fuzzer(CollectorPlan collector, @Nullable MarkerKind marker) {
    this(collector, marker, collector::newHeap);
  }

  Fuzzer(CollectorPlan collector, @Nullable MarkerKind marker, Function<HeapOptions, Heap> heaps) {
    this.collector = collector;
    this.heaps = heaps;
    this.markers = marker == null ? acceptedMarkers(collector) : List.of(marker);
  }

  /** Runs the cases with the seeds from {@code firstSeed} on, up to the first that fails. */
  public Optional<Failure> run(long firstSeed, int cases) {
    for (int i = 0; i < cases; i++) {
      long seed = firstSeed + i;
      MarkerKind marker =
          markers.isEmpty() ? null : markers.get(Math.floorMod(seed, markers.size()));
      Scenario scenario = Scenario.generate(seed, marker);
      Optional<Fault> fault = attempt(scenario);
      if (fault.isPresent()) {
        return Optional.of(shrink(seed, scenario, fault.get()));
      }
    }
    return Optional.empty();
  }

  private Failure shrink(long seed, Scenario scenario, Fault fault) {
    List<Operation> all = scenario.operations();
    List<Operation> few =
        Shrinker.shrink(
            all.subList(0, Math.min(all.size(), fault.index() + 1)),
            operations -> attempt(scenario.with(operations)).isPresent());
    Throwable cause = attempt(scenario.with(few)).orElse(fault).cause();
    List<String> lines = few.stream().map(Operation::toString).toList();
    return new Failure(collector, seed, scenario.options(), lines, cause);
  }

  private Optional<Fault> attempt(Scenario scenario) {
    return new ScenarioRun(heaps.apply(scenario.options()), scenario).run();
  }

  private static List<MarkerKind> acceptedMarkers(CollectorPlan collector) {
    List<MarkerKind> accepted = new ArrayList<>();
    for (MarkerKind marker : MarkerKind.values()) {
      if (collector.marks() && accepts(collector, marker)) {
        accepted.add(marker);
      }
    }
    return accepted;
  }

  private static boolean accepts(CollectorPlan collector, MarkerKind marker) {
    try {
      collector.newHeap(PROBE.withMarker(marker));
      return true;
    } catch (IllegalArgumentException refusal) {
      return false;
    }
  }
}
