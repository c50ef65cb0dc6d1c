package utilisp.gc.fuzz;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntConsumer;

/** Makes a failing list of operations small, by leaving out runs of them and lowering numbers. */
final class ScenarioShrinker {
  /** These bound the time that a failure takes to report. A hang costs far more than a run. */
  private static final int MAX_ATTEMPTS = 3000;

  private static final int ATTEMPTS_PER_HANG = 100;
  private static final Duration MAX_TIME = Duration.ofSeconds(20);

  private static final int[] NUMBER_LIMITS = {1, 8, 64, 512, 4096};

  private final Function<List<Operation>, Optional<Fault>> attempt;
  private final IntConsumer progress;
  private final long startNanos = System.nanoTime();
  private List<Operation> smallest;
  private Fault fault;
  private int attempts;

  /** The consumer hears the number of operations each time that it falls. */
  ScenarioShrinker(
      List<Operation> failing,
      Fault fault,
      Function<List<Operation>, Optional<Fault>> attempt,
      IntConsumer progress) {
    this.attempt = attempt;
    this.progress = progress;
    this.fault = fault;
    smallest = upTo(fault, failing);
  }

  void shrink() {
    progress.accept(smallest.size());
    List<Operation> before;
    do {
      before = smallest;
      dropRuns();
      lowerNumbers();
    } while (!smallest.equals(before));
  }

  List<Operation> smallest() {
    return smallest;
  }

  /** How the smallest list so far fails. */
  Fault fault() {
    return fault;
  }

  private void dropRuns() {
    for (int run = Math.max(1, smallest.size() / 2); run > 0; run /= 2) {
      for (int end = smallest.size(); end > 0; end = Math.min(end - run, smallest.size())) {
        List<Operation> candidate = new ArrayList<>(smallest);
        candidate.subList(Math.max(0, end - run), end).clear();
        adopt(candidate);
      }
    }
  }

  private void lowerNumbers() {
    for (int i = 0; i < smallest.size(); i++) {
      for (int limit : NUMBER_LIMITS) {
        if (i < smallest.size() && smallest.get(i).number() >= limit) {
          List<Operation> candidate = new ArrayList<>(smallest);
          candidate.set(i, smallest.get(i).withNumber(smallest.get(i).number() % limit));
          adopt(candidate);
        }
      }
    }
  }

  private void adopt(List<Operation> candidate) {
    Optional<Fault> found = mayGoOn() ? attempt.apply(candidate) : Optional.empty();
    attempts++;
    if (found.isPresent()) {
      int before = smallest.size();
      fault = found.get();
      smallest = upTo(fault, candidate);
      attempts += fault.cause() instanceof Hang ? ATTEMPTS_PER_HANG : 0;
      if (smallest.size() < before) {
        progress.accept(smallest.size());
      }
    }
  }

  /** Each further attempt at a hang that cannot be stopped would leave another thread spinning. */
  private boolean mayGoOn() {
    return attempts < MAX_ATTEMPTS
        && System.nanoTime() - startNanos < MAX_TIME.toNanos()
        && !(fault.cause() instanceof Hang hang && hang.isUnstoppable);
  }

  private static List<Operation> upTo(Fault fault, List<Operation> operations) {
    return operations.subList(0, Math.min(operations.size(), fault.index() + 1));
  }
}
