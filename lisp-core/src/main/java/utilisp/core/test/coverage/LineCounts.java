package utilisp.core.test.coverage;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** For each line on which a form begins, how often it ran. */
public final class LineCounts {
  private final SortedMap<Path, SortedMap<Integer, Long>> files = new TreeMap<>();

  /** Adds the counts of another run, or of another load of the file. */
  void add(Path file, Map<Integer, Long> lines) {
    SortedMap<Integer, Long> sums = files.computeIfAbsent(file, key -> new TreeMap<>());
    lines.forEach((line, count) -> sums.merge(line, count, Long::sum));
  }

  public void addAll(LineCounts other) {
    other.files.forEach(this::add);
  }

  public SortedMap<Path, SortedMap<Integer, Long>> byFile() {
    return Collections.unmodifiableSortedMap(files);
  }
}
