package utilisp.repl.lab;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import utilisp.core.lab.TextTable;
import utilisp.core.lab.Units;
import utilisp.repl.lab.RunFigures.WordCounts;
import utilisp.repl.lab.Sweep.Point;

/** The sweeps of all collectors, with a row for each size: for people, and as CSV. */
record SweepTables(List<Sweep> sweeps, boolean counted) {
  private static final int BAR_COLUMNS = 20;

  /** The cells for people, the headings first. */
  List<List<String>> rows() {
    List<List<String>> rows = new ArrayList<>();
    List<String> headings =
        new ArrayList<>(
            List.of(
                "heap, collector",
                "heap size",
                "x min",
                "time",
                "spread",
                "gc time",
                "collections",
                "max pause"));
    headings.addAll(counted ? WordCounts.HEADINGS : List.of());
    rows.add(headings);
    for (Sweep sweep : sweeps) {
      sweep.points().forEach(point -> rows.add(row(sweep, point)));
    }
    return rows;
  }

  private List<String> row(Sweep sweep, Point point) {
    List<String> row = new ArrayList<>();
    Collections.addAll(
        row, sweep.collector().toString(), Units.bytes(point.heapBytes()), multiple(sweep, point));
    Timings timings = point.timings();
    if (timings == null) {
      Collections.addAll(row, "FAILS", "", "", "", "");
    } else {
      Collections.addAll(
          row,
          Units.nanos(timings.run().median()),
          timings.runSpread(),
          Units.nanos(timings.inPauses().median()),
          Units.count(timings.collections()),
          Units.nanos(timings.longestPause().median()));
    }
    row.addAll(counted ? WordCounts.cells(point.words()) : List.of());
    return row;
  }

  /** The table, with each run's time as a bar, in which the pauses are the solid part. */
  String text() {
    List<@Nullable Timings> all = new ArrayList<>();
    sweeps.forEach(sweep -> sweep.points().forEach(point -> all.add(point.timings())));
    long slowest = all.stream().mapToLong(t -> t == null ? 1 : t.run().median()).max().orElse(1);
    List<List<String>> rows = rows();
    TextTable table = new TextTable("l" + "r".repeat(rows.get(0).size() - 1) + "l");
    for (int i = 0; i < rows.size(); i++) {
      List<String> row = new ArrayList<>(rows.get(i));
      row.add(i == 0 ? "# gc, - program" : bar(all.get(i - 1), slowest));
      table.row(row);
    }
    return table.toString();
  }

  private static String bar(@Nullable Timings timings, long slowest) {
    if (timings == null) {
      return "";
    }
    int whole = (int) Math.ceil((double) BAR_COLUMNS * timings.run().median() / slowest);
    int paused = (int) Math.round((double) BAR_COLUMNS * timings.inPauses().median() / slowest);
    return "#".repeat(Math.min(paused, whole)) + "-".repeat(Math.max(0, whole - paused));
  }

  /** A size in which the program fails has no repeats, and its figures are empty. */
  String csv() {
    List<String> header =
        new ArrayList<>(
            List.of("heap", "collector", "heap-bytes", "multiple", "repeats", "collections"));
    for (String figure : List.of("time", "gc-time", "max-pause")) {
      Collections.addAll(header, figure + "-ns", figure + "-min-ns", figure + "-max-ns");
    }
    header.addAll(counted ? List.of("gc-reads", "gc-writes", "program-words") : List.of());
    StringBuilder text = new StringBuilder(String.join(",", header)).append('\n');
    for (Sweep sweep : sweeps) {
      for (Point point : sweep.points()) {
        List<String> cells = csvCells(sweep, point);
        text.append(String.join(",", cells)).append(",".repeat(header.size() - cells.size()));
        text.append('\n');
      }
    }
    return text.toString();
  }

  private static List<String> csvCells(Sweep sweep, Point point) {
    List<Object> cells = new ArrayList<>();
    Timings timings = point.timings();
    Collections.addAll(
        cells,
        quoted(sweep.collector().heapName()),
        quoted(sweep.collector().collectorName()),
        point.heapBytes(),
        multiple(sweep, point),
        timings == null ? 0 : timings.repeats());
    if (timings != null) {
      cells.add(timings.collections());
      for (Spread spread : List.of(timings.run(), timings.inPauses(), timings.longestPause())) {
        Collections.addAll(cells, spread.median(), spread.least(), spread.most());
      }
    }
    WordCounts words = point.words();
    if (words != null) {
      Collections.addAll(
          cells, words.readInPauses(), words.writtenInPauses(), words.betweenPauses());
    }
    return cells.stream().map(String::valueOf).toList();
  }

  /** A plug-in may have any name. */
  private static String quoted(String name) {
    return name.matches("[^\",\r\n]*") ? name : '"' + name.replace("\"", "\"\"") + '"';
  }

  private static String multiple(Sweep sweep, Point point) {
    return String.format(Locale.ROOT, "%.2f", sweep.multiple(point));
  }
}
