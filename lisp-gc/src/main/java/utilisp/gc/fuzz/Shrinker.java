package utilisp.gc.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Makes a failing list of operations small, by leaving out runs of them and lowering numbers. */
final class Shrinker {
  /** Bounds the time that a failure takes to report. */
  private static final int MAX_TRIALS = 3000;

  private static final int[] NUMBER_LIMITS = {1, 8, 64, 512, 4096};

  private final Predicate<List<Operation>> fails;
  private List<Operation> smallest;
  private int trials;

  private Shrinker(List<Operation> failing, Predicate<List<Operation>> fails) {
    this.smallest = failing;
    this.fails = fails;
  }

  static List<Operation> shrink(List<Operation> failing, Predicate<List<Operation>> fails) {
    Shrinker shrinker = new Shrinker(failing, fails);
    List<Operation> before;
    do {
      before = shrinker.smallest;
      shrinker.dropRuns();
      shrinker.lowerNumbers();
    } while (!shrinker.smallest.equals(before));
    return shrinker.smallest;
  }

  private void dropRuns() {
    for (int run = Math.max(1, smallest.size() / 2); run > 0; run /= 2) {
      for (int end = smallest.size(); end > 0; end -= run) {
        List<Operation> candidate = new ArrayList<>(smallest);
        candidate.subList(Math.max(0, end - run), end).clear();
        adopt(candidate);
      }
    }
  }

  private void lowerNumbers() {
    for (int i = 0; i < smallest.size(); i++) {
      for (int limit : NUMBER_LIMITS) {
        Operation op = smallest.get(i);
        if (op.number() >= limit) {
          List<Operation> candidate = new ArrayList<>(smallest);
          candidate.set(i, op.withNumber(op.number() % limit));
          adopt(candidate);
        }
      }
    }
  }

  private void adopt(List<Operation> candidate) {
    if (trials++ < MAX_TRIALS && fails.test(candidate)) {
      smallest = candidate;
    }
  }
}
