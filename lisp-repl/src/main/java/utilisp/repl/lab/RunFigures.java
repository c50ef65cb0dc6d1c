package utilisp.repl.lab;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.lab.Units;

/**
 * How one run of a program ended, and what it cost.
 *
 * @param words null unless they were counted
 */
public record RunFigures(
    int status,
    long runNanos,
    long pauses,
    long pauseMicros,
    long longestPauseMicros,
    long allocatedBytes,
    long heapBytes,
    @Nullable WordCounts words) {

  /**
   * Accesses to the heap's words.
   *
   * @param betweenPauses the reads and writes of the program, its allocations and its barriers
   */
  public record WordCounts(long readInPauses, long writtenInPauses, long betweenPauses) {
    static final List<String> HEADINGS = List.of("gc reads", "gc writes", "program words");

    /** The cells under the {@link #HEADINGS}. */
    static List<String> cells(@Nullable WordCounts words) {
      return words == null
          ? List.of("-", "-", "-")
          : List.of(
              Units.count(words.readInPauses),
              Units.count(words.writtenInPauses),
              Units.count(words.betweenPauses));
    }
  }
}
