package utilisp.bench;

import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import utilisp.gc.CollectorKind;

/**
 * Runs each {@link Workload} under every collector, and prints the costs as Markdown tables. Each
 * collector has a JVM of its own, as it has in the product, so that its barriers are inlined.
 */
public final class CollectorBenchmark {
  private static final int QUICK_SHRINK = 8;

  /** A slow spell of the machine can outlast a JVM, so the collectors take turns. */
  private static final int ROUNDS = 3;

  private static final String ONE_COLLECTOR = "--one";
  private static final double NANOS_PER_MILLI = 1e6;
  private static final double BYTES_PER_KIB = 1024;

  private static final List<String> JVM_OPTIONS =
      List.of("-XX:+UseSerialGC", "-Xms96m", "-Xmn64m", "-XX:+AlwaysPreTouch");

  private CollectorBenchmark() {}

  /**
   * With {@code --quick}, there is one round, at an eighth of the size. With {@code --pauses}, it
   * measures {@link PauseSpread} instead.
   */
  public static void main(String[] args) throws IOException, InterruptedException {
    if (args.length == 3 && args[0].equals(ONE_COLLECTOR)) {
      for (Workload workload : Workload.values()) {
        CollectorKind kind = CollectorKind.valueOf(args[1]);
        System.out.println(Measurement.of(kind, workload, Integer.parseInt(args[2])).toLine());
      }
    } else if (args.length == 2 && args[0].equals(ONE_COLLECTOR)) {
      System.out.println(PauseSpread.measure(CollectorKind.valueOf(args[1])));
    } else if (List.of(args).equals(List.of("--pauses"))) {
      comparePauses();
    } else if (List.of(args).equals(List.of("--quick"))) {
      compare(QUICK_SHRINK, 1);
    } else if (args.length == 0) {
      compare(1, ROUNDS);
    } else {
      System.err.println("usage: tests/benchmark collectors [--quick | --pauses]");
      System.exit(2);
    }
  }

  private static void compare(int shrink, int rounds) throws IOException, InterruptedException {
    Map<Workload, Map<CollectorKind, Measurement>> tables = measureInTurns(shrink, rounds);
    print(
        "Each time is the least of %d runs in a fixed heap of %.0f KiB.",
        rounds * Measurement.TIMED_RUNS, Measurement.TIMED_HEAP_BYTES / BYTES_PER_KIB / shrink);
    for (Workload workload : Workload.values()) {
      Map<CollectorKind, Measurement> rows = tables.get(workload);
      if (rows.values().stream().map(Measurement::checksum).distinct().count() != 1) {
        throw new IllegalStateException("the collectors disagree on " + workload + ": " + rows);
      }
      printTable(workload, rows);
    }
  }

  private static Map<Workload, Map<CollectorKind, Measurement>> measureInTurns(
      int shrink, int rounds) throws IOException, InterruptedException {
    Map<Workload, Map<CollectorKind, Measurement>> tables = new EnumMap<>(Workload.class);
    for (int round = 1; round <= rounds; round++) {
      for (CollectorKind kind : CollectorKind.values()) {
        System.err.println("measuring " + kind + ", round " + round + " of " + rounds);
        String[] args = {ONE_COLLECTOR, kind.name(), Integer.toString(shrink)};
        List<String> lines =
            FreshJvm.run(JVM_OPTIONS, CollectorBenchmark.class, args).lines().toList();
        for (Workload workload : Workload.values()) {
          tables
              .computeIfAbsent(workload, _ -> new EnumMap<>(CollectorKind.class))
              .merge(
                  kind,
                  Measurement.parse(lines.get(workload.ordinal())),
                  Measurement::withLeastTimes);
        }
      }
    }
    return tables;
  }

  private static void comparePauses() throws IOException, InterruptedException {
    System.out.println(PauseSpread.HEADING);
    for (CollectorKind kind : CollectorKind.values()) {
      System.out.print(
          FreshJvm.run(JVM_OPTIONS, CollectorBenchmark.class, ONE_COLLECTOR, kind.name()));
    }
  }

  private static void printTable(Workload workload, Map<CollectorKind, Measurement> rows) {
    print("%n### %s%n", workload.title);
    print(
        "| heap | collector | smallest heap, KiB | collecting, ms | longest pause, ms | pauses"
            + " | whole run, ms | heap scans | extra words |");
    print("| --- | --- |%s", " ---: |".repeat(7));
    rows.forEach((kind, row) ->
        print(
            "| `%s` | `%s` | %.0f | %.1f | %.2f | %d | %.0f | %d | %.2f |",
            kind.heapName(),
            kind.collectorName(),
            row.smallestBytes() / BYTES_PER_KIB,
            row.collectionNanos() / NANOS_PER_MILLI,
            row.longestPauseNanos() / NANOS_PER_MILLI,
            row.pauses(),
            row.runNanos() / NANOS_PER_MILLI,
            row.scans(),
            row.extraWords()));
    Measurement fusuma = rows.get(CollectorKind.FUSUMA);
    Measurement markSweep = rows.get(CollectorKind.MARK_SWEEP);
    if (fusuma != null && markSweep != null) {
      print(
          "%n`fusuma` needs %.2f of `mark-sweep`'s heap, at %.2f times its collection time.",
          (double) fusuma.smallestBytes() / markSweep.smallestBytes(),
          (double) fusuma.collectionNanos() / markSweep.collectionNanos());
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void print(String format, Object... args) {
    System.out.println(String.format(Locale.ROOT, format, args));
  }
}
