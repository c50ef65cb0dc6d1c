package utilisp.repl.lab;

import java.util.List;
import java.util.function.ToLongFunction;

/** One figure over repeated runs. Of an even number, the median is the lower middle one. */
record Spread(long least, long median, long most) {
  static <T> Spread of(List<T> runs, ToLongFunction<T> figure) {
    long[] sorted = runs.stream().mapToLong(figure).sorted().toArray();
    return new Spread(sorted[0], sorted[(sorted.length - 1) / 2], sorted[sorted.length - 1]);
  }
}
