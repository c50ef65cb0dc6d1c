package utilisp.bench;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Times the programs of {@code tests/bench} on each engine and on the peers that are installed.
 *
 * <p>A process calls {@code (work)} without end and prints each checksum. The lines are timed as
 * they arrive, so start-up and each Lisp's own clock play no part. The figure is the mean of the
 * later half of the calls, so that collections count. The whole time is that of a process up to its
 * {@value #WHOLE_CALLS}th call.
 */
public final class SpeedBenchmark {
  private static final long LEAST_NANOS = 3_000_000_000L;
  private static final int LEAST_CALLS = 4;
  private static final int WHOLE_CALLS = 30;
  private static final Path ROOT = Path.of(System.getProperty("utilisp.root", "."));
  private static final Path PROGRAMS = ROOT.resolve("tests/bench");

  private static final String CALL = "(loop (print (list 'checksum (work))) (flush))";
  private static final String PLAIN = "(exfile \"SOURCE\") " + CALL;
  private static final String COMPILING =
      "(exfile \"SOURCE\") (eval (cons 'compile functions)) " + CALL;

  /** One way to run a program. */
  private enum Column {
    COMPILED("compiled", ".l", COMPILING, "utilisp"),
    AUTO("auto", ".l", PLAIN, "utilisp"),
    INTERPRETED("interpreted", ".l", PLAIN, "utilisp --no-jit"),
    FUSUMA("auto, fusuma", ".l", PLAIN, "utilisp --heap fusuma"),
    SBCL(
        "SBCL",
        ".lisp",
        "(load (compile-file \"SOURCE\" :output-file \"DRIVER.fasl\"))"
            + " (loop (format t \"~&(checksum ~D)~%\" (work)) (finish-output))",
        "sbcl --script"),
    PICOLISP(
        "PicoLisp",
        ".pil",
        "(load \"SOURCE\") (loop (println (list 'checksum (work))) (flush))",
        "pil");

    final String title;
    final String suffix;
    final String driver;
    final String command;

    Column(String title, String suffix, String driver, String command) {
      this.title = title;
      this.suffix = suffix;
      this.driver = driver;
      this.command = command;
    }
  }

  /** In ms: a call, and a process that makes {@link #WHOLE_CALLS} of them. */
  private record Times(double call, double whole) {}

  private SpeedBenchmark() {}

  public static void main(String[] wanted) throws IOException {
    List<Column> ordinary = List.of(Column.AUTO, Column.SBCL, Column.COMPILED, Column.FUSUMA);
    table(PROGRAMS.resolve("ordinary"), ordinary, List.of(wanted));
    table(PROGRAMS, List.of(Column.values()), List.of(wanted));
  }

  private static void table(Path folder, List<Column> columns, List<String> wanted)
      throws IOException {
    Map<String, Map<Column, Times>> rows = new LinkedHashMap<>();
    System.out.print("\n| ms a call |");
    columns.forEach(column -> System.out.print(" " + column.title + " |"));
    System.out.println("\n| --- |" + " ---: |".repeat(columns.size()));
    for (String line : Files.readAllLines(folder.resolve("checksums.tsv"))) {
      String[] fields = line.split("\t");
      boolean isWanted = wanted.isEmpty() || wanted.contains(fields[0]);
      if (isWanted && Files.exists(folder.resolve(fields[0] + ".l"))) {
        rows.put(fields[0], row(folder, columns, fields[0], fields[1]));
      }
    }
    System.out.println("\n| ratio | geometric mean | worst |\n| --- | ---: | ---: |");
    ratio(rows, Column.AUTO, Column.SBCL, false);
    ratio(rows, Column.AUTO, Column.SBCL, true);
    ratio(rows, Column.COMPILED, Column.SBCL, false);
    ratio(rows, Column.INTERPRETED, Column.PICOLISP, false);
    ratio(rows, Column.INTERPRETED, Column.AUTO, false);
    ratio(rows, Column.FUSUMA, Column.AUTO, false);
  }

  private static Map<Column, Times> row(
      Path folder, List<Column> columns, String program, String checksum) throws IOException {
    Map<Column, Times> times = new EnumMap<>(Column.class);
    System.out.print("| " + program + " |");
    for (Column column : columns) {
      Path source = folder.resolve(program + column.suffix);
      boolean runs =
          Files.exists(source)
              && isInstalled(column.command.split(" ")[0])
              && (!column.driver.equals(COMPILING)
                  || Files.readString(source).contains("(setq functions"));
      if (runs) {
        times.put(column, measure(column, source, checksum));
      }
      System.out.print(runs ? " %.1f |".formatted(times.get(column).call()) : " |");
    }
    System.out.println();
    return times;
  }

  private static boolean isInstalled(String command) {
    return command.equals("utilisp")
        || Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, command)));
  }

  private static Times measure(Column column, Path source, String checksum) throws IOException {
    Path driver = Files.createTempFile("driver", column.suffix);
    Files.writeString(
        driver,
        column.driver.replace("SOURCE", source.toString()).replace("DRIVER", driver.toString()));
    List<String> command = new ArrayList<>(List.of(column.command.split(" ")));
    command.replaceAll(word -> word.equals("utilisp") ? ROOT.resolve(word).toString() : word);
    command.add(driver.toString());
    long start = System.nanoTime();
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
      boolean timesWhole = column == Column.AUTO || column == Column.SBCL;
      List<Long> arrivals =
          arrivals(lines, "(checksum " + checksum + ")", timesWhole ? WHOLE_CALLS : LEAST_CALLS);
      int last = arrivals.size() - 1;
      int later = arrivals.size() / 2;
      double whole = timesWhole ? arrivals.get(WHOLE_CALLS - 1) - start : 0;
      return new Times(
          (arrivals.get(last) - arrivals.get(last - later)) / 1e6 / later, whole / 1e6);
    } finally {
      process.destroyForcibly();
      Files.delete(driver);
      Files.deleteIfExists(Path.of(driver + ".fasl"));
    }
  }

  private static List<Long> arrivals(BufferedReader lines, String expected, int leastCalls)
      throws IOException {
    List<Long> arrivals = new ArrayList<>();
    while (arrivals.size() <= leastCalls || arrivals.getLast() - arrivals.get(0) < LEAST_NANOS) {
      String line = lines.readLine();
      if (line == null || (line.startsWith("(checksum") && !line.equals(expected))) {
        throw new IOException("expected " + expected + ", but got " + line);
      }
      if (line.equals(expected)) {
        arrivals.add(System.nanoTime());
      }
    }
    return arrivals;
  }

  private static void ratio(
      Map<String, Map<Column, Times>> rows, Column ours, Column peer, boolean whole) {
    Map<String, Double> ratios = new LinkedHashMap<>();
    rows.forEach((program, row) -> {
      Times a = row.get(ours);
      Times b = row.get(peer);
      if (a != null && b != null) {
        ratios.put(program, whole ? a.whole() / b.whole() : a.call() / b.call());
      }
    });
    if (!ratios.isEmpty()) {
      double mean = Math.exp(ratios.values().stream().mapToDouble(Math::log).sum() / ratios.size());
      Map.Entry<String, Double> worst =
          Collections.max(ratios.entrySet(), Map.Entry.comparingByValue());
      String title = ours.title + " / " + peer.title + (whole ? ", whole process" : "");
      System.out.printf(
          "| %s | %.2f | %.2f, %s |%n", title, mean, worst.getValue(), worst.getKey());
    }
  }
}
