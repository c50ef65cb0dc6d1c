package utilisp.bench;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Times the programs of {@code tests/bench} on each engine and on the peers that are installed.
 *
 * <p>A process calls {@code (work)} without end and prints each checksum. The lines are timed as
 * they arrive, so start-up and each Lisp's own clock play no part. The figure is the median of the
 * later half of the calls.
 */
public final class SpeedBenchmark {
  private static final long LEAST_NANOS = 2_000_000_000L;
  private static final int LEAST_CALLS = 4;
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
    FUSUMA("compiled, fusuma", ".l", COMPILING, "utilisp --heap fusuma"),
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

  private SpeedBenchmark() {}

  public static void main(String[] wanted) throws IOException {
    Map<String, Map<Column, Double>> rows = new LinkedHashMap<>();
    System.out.print("| ms a call |");
    Stream.of(Column.values()).forEach(column -> System.out.print(" " + column.title + " |"));
    System.out.println("\n| --- |" + " ---: |".repeat(Column.values().length));
    for (String line : Files.readAllLines(PROGRAMS.resolve("checksums.tsv"))) {
      String[] fields = line.split("\t");
      boolean isWanted = wanted.length == 0 || List.of(wanted).contains(fields[0]);
      if (isWanted && Files.exists(PROGRAMS.resolve(fields[0] + ".l"))) {
        rows.put(fields[0], row(fields[0], fields[1]));
      }
    }
    System.out.println("\n| geometric mean | ratio |\n| --- | ---: |");
    ratio(rows, Column.COMPILED, Column.SBCL);
    ratio(rows, Column.AUTO, Column.SBCL);
    ratio(rows, Column.INTERPRETED, Column.PICOLISP);
    ratio(rows, Column.FUSUMA, Column.COMPILED);
  }

  private static Map<Column, Double> row(String program, String checksum) throws IOException {
    Map<Column, Double> times = new EnumMap<>(Column.class);
    System.out.print("| " + program + " |");
    for (Column column : Column.values()) {
      Path source = PROGRAMS.resolve(program + column.suffix);
      boolean runs =
          Files.exists(source)
              && isInstalled(column.command.split(" ")[0])
              && (!column.driver.equals(COMPILING)
                  || Files.readString(source).contains("(setq functions"));
      if (runs) {
        times.put(column, measure(column, source, checksum));
      }
      System.out.print(runs ? " %.1f |".formatted(times.get(column)) : " |");
    }
    System.out.println();
    return times;
  }

  private static boolean isInstalled(String command) {
    return command.equals("utilisp")
        || Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, command)));
  }

  private static double measure(Column column, Path source, String checksum) throws IOException {
    Path driver = Files.createTempFile("driver", column.suffix);
    Files.writeString(
        driver,
        column.driver.replace("SOURCE", source.toString()).replace("DRIVER", driver.toString()));
    List<String> command = new ArrayList<>(List.of(column.command.split(" ")));
    command.replaceAll(word -> word.equals("utilisp") ? ROOT.resolve(word).toString() : word);
    command.add(driver.toString());
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
      long[] later = laterHalf(lines, "(checksum " + checksum + ")");
      Arrays.sort(later);
      return later[later.length / 2] / 1e6;
    } finally {
      process.destroyForcibly();
      Files.delete(driver);
      Files.deleteIfExists(Path.of(driver + ".fasl"));
    }
  }

  private static long[] laterHalf(BufferedReader lines, String expected) throws IOException {
    List<Long> arrivals = new ArrayList<>();
    while (arrivals.size() <= LEAST_CALLS
        || arrivals.get(arrivals.size() - 1) - arrivals.get(0) < LEAST_NANOS) {
      String line = lines.readLine();
      if (line == null || (line.startsWith("(checksum") && !line.equals(expected))) {
        throw new IOException("expected " + expected + ", but got " + line);
      }
      if (line.equals(expected)) {
        arrivals.add(System.nanoTime());
      }
    }
    long[] later = new long[arrivals.size() / 2];
    int first = arrivals.size() - later.length;
    Arrays.setAll(later, i -> arrivals.get(first + i) - arrivals.get(first + i - 1));
    return later;
  }

  private static void ratio(Map<String, Map<Column, Double>> rows, Column ours, Column peer) {
    rows.values().stream()
        .filter(row -> row.containsKey(ours) && row.containsKey(peer))
        .mapToDouble(row -> Math.log(row.get(ours) / row.get(peer)))
        .average()
        .ifPresent(
            mean ->
                System.out.printf("| %s / %s | %.2f |%n", ours.title, peer.title, Math.exp(mean)));
  }
}
