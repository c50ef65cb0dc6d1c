package utilisp.repl.test;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import utilisp.core.test.coverage.LineCounts;

/** Line counts as a table for people, and as a trace file for lcov's tools. */
final class CoverageReport {
  /** Of a file's ranges of lines that never ran, the table names only so many. */
  private static final int MAX_RANGES = 8;

  private static final int PERCENT = 100;

  private CoverageReport() {}

  static String lcov(LineCounts counts) {
    StringBuilder text = new StringBuilder();
    for (Map.Entry<Path, SortedMap<Integer, Long>> file : counts.byFile().entrySet()) {
      SortedMap<Integer, Long> lines = file.getValue();
      text.append("TN:\nSF:").append(file.getKey()).append('\n');
      lines.forEach((line, count) -> text.append("DA:" + line + "," + count + "\n"));
      text.append("LF:" + lines.size() + "\nLH:" + linesRun(lines) + "\nend_of_record\n");
    }
    return text.toString();
  }

  static String table(LineCounts counts, Path folder) {
    List<String> names = new ArrayList<>(List.of("file"));
    List<String> figures = new ArrayList<>(List.of(columns("lines", "run", "", "not run")));
    long allLines = 0;
    long allRun = 0;
    for (Map.Entry<Path, SortedMap<Integer, Long>> file : counts.byFile().entrySet()) {
      SortedMap<Integer, Long> lines = file.getValue();
      names.add(TestFiles.shortName(file.getKey(), folder));
      figures.add(figures(lines.size(), linesRun(lines), rangesNotRun(lines)));
      allLines += lines.size();
      allRun += linesRun(lines);
    }
    names.add("total");
    figures.add(figures(allLines, allRun, ""));
    int width = names.stream().mapToInt(String::length).max().orElseThrow();
    StringBuilder table = new StringBuilder();
    for (int i = 0; i < names.size(); i++) {
      table.append(names.get(i)).append(" ".repeat(width - names.get(i).length()));
      table.append(figures.get(i).stripTrailing()).append('\n');
    }
    return table.toString();
  }

  /** The share is rounded down, so that 100% means every line. */
  private static String figures(long lines, long run, String notRun) {
    String share = lines == 0 ? "" : PERCENT * run / lines + "%";
    return columns(Long.toString(lines), Long.toString(run), share, notRun);
  }

  private static String columns(String lines, String run, String share, String notRun) {
    return " %6s %6s %5s  %s".formatted(lines, run, share, notRun);
  }

  private static long linesRun(SortedMap<Integer, Long> lines) {
    return lines.values().stream().filter(count -> count > 0).count();
  }

  /** A range goes on over lines on which no form begins. */
  private static String rangesNotRun(SortedMap<Integer, Long> lines) {
    List<String> ranges = new ArrayList<>();
    int first = 0;
    for (Map.Entry<Integer, Long> line : lines.entrySet()) {
      if (line.getValue() > 0) {
        first = 0;
      } else if (first == 0) {
        first = line.getKey();
        ranges.add(Integer.toString(first));
      } else {
        ranges.set(ranges.size() - 1, first + "-" + line.getKey());
      }
    }
    return ranges.size() <= MAX_RANGES
        ? String.join(", ", ranges)
        : String.join(", ", ranges.subList(0, MAX_RANGES)) + ", ...";
  }
}
