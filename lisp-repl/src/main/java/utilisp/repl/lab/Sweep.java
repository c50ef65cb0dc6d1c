package utilisp.repl.lab;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import utilisp.gc.CollectorPlan;
import utilisp.repl.lab.RunFigures.WordCounts;

/** One collector's times in fixed heaps of several multiples of its smallest. */
record Sweep(CollectorPlan collector, long leastBytes, List<Point> points) {
  private static final List<Double> MULTIPLES = List.of(1.25, 1.5, 2.0, 4.0, 8.0);
  private static final long KB = 1024;
  private static final int LEAST_ROUNDS = 3;
  private static final int MOST_ROUNDS = 7;

  /** Rounds beyond the least are begun only within this time. */
  private static final long PATIENCE_NANOS = Duration.ofSeconds(2).toNanos();

  /**
   * One size.
   *
   * @param timings null if the program does not run in it, as fragmentation can bring about
   * @param words null unless they were counted
   */
  record Point(long heapBytes, @Nullable Timings timings, @Nullable WordCounts words) {}

  /**
   * Each round goes through all the sizes, so that a change in the machine's load shows as spread,
   * not as a trend.
   *
   * @param counting null for no count of words
   */
  static Sweep measure(
      CollectorBench bench,
      List<Long> sizes,
      long leastBytes,
      @Nullable ProgramRunner counting,
      Consumer<String> progress) {
    List<List<RunFigures>> runs = new ArrayList<>();
    sizes.forEach(size -> runs.add(new ArrayList<>()));
    long start = System.nanoTime();
    for (int round = 0; round < MOST_ROUNDS; round++) {
      if (round >= LEAST_ROUNDS && System.nanoTime() - start > PATIENCE_NANOS) {
        break;
      }
      for (int i = 0; i < sizes.size(); i++) {
        progress.accept("round " + (round + 1) + ", " + sizes.get(i) / KB + " KB");
        RunFigures run = runs.get(i).size() == round ? bench.runIn(sizes.get(i)) : null;
        if (run != null) {
          runs.get(i).add(run);
        }
      }
    }
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < sizes.size(); i++) {
      long size = sizes.get(i);
      if (runs.get(i).size() < LEAST_ROUNDS) {
        points.add(new Point(size, null, null));
      } else if (counting == null) {
        points.add(new Point(size, Timings.of(runs.get(i)), null));
      } else {
        progress.accept("counting words in " + size / KB + " KB");
        points.add(new Point(size, Timings.of(runs.get(i)), bench.count(counting, size)));
      }
    }
    return new Sweep(bench.first.collector(), leastBytes, points);
  }

  /** The multiples in whole KB, drawn together if the largest would pass the limit. */
  static List<Long> sizes(long leastBytes, long limitBytes) {
    double largest = MULTIPLES.getLast();
    double scale = Math.min(1, ((double) limitBytes / leastBytes - 1) / (largest - 1));
    return MULTIPLES.stream()
        .map(multiple -> Math.round(leastBytes * (1 + (multiple - 1) * scale)) / KB * KB)
        .distinct()
        .toList();
  }

  double multiple(Point point) {
    return (double) point.heapBytes() / leastBytes;
  }
}
