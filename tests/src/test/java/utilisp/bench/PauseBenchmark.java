package utilisp.bench;

import java.io.IOException;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Pass;
import utilisp.gc.Word;

/**
 * Compares a {@code morris} pause with a full collection by HotSpot's Serial collector. Each side
 * has a JVM of its own, and collects a fresh binary tree of 4M pairs in which a dead pair follows
 * every live one, so that all of the tree must move.
 */
public final class PauseBenchmark {
  private static final int DEPTH = 22;
  private static final int WARM_UP_ROUNDS = 3;
  private static final int ROUNDS = 7;
  private static final long HEAP_BYTES = 80 << 20;
  private static final double NANOS_PER_MILLI = 1e6;

  /** An eden that holds the tree and its garbage, so that no scavenge comes first. */
  private static final List<String> JVM_OPTIONS =
      List.of("-XX:+UseSerialGC", "-Xms640m", "-Xmx640m", "-Xmn320m");

  private PauseBenchmark() {}

  /** Runs both sides; or, given {@code morris} or {@code serial}, prints that side's median. */
  public static void main(String[] args) throws IOException, InterruptedException {
    if (args.length == 1) {
      System.out.println(medianMillis(args[0].equals("morris") ? new Morris() : new Serial()));
      return;
    }
    double morris = fork("morris");
    double serial = fork("serial");
    System.out.printf(
        Locale.ROOT,
        "morris %.1f ms, HotSpot Serial %.1f ms, ratio %.2f (medians of %d)%n",
        morris,
        serial,
        morris / serial,
        ROUNDS);
  }

  private static double fork(String side) throws IOException, InterruptedException {
    return Double.parseDouble(FreshJvm.run(JVM_OPTIONS, PauseBenchmark.class, side).strip());
  }

  private static double medianMillis(Side side) {
    long[] nanos = new long[WARM_UP_ROUNDS + ROUNDS];
    Arrays.setAll(nanos, round -> side.timeOneCollection());
    side.explain();
    Arrays.sort(nanos, WARM_UP_ROUNDS, nanos.length);
    return nanos[WARM_UP_ROUNDS + ROUNDS / 2] / NANOS_PER_MILLI;
  }

  private interface Side {
    /** Builds the tree in an empty heap, and returns the nanoseconds that collecting takes. */
    long timeOneCollection();

    /** Says on standard error where the time of the last round went. */
    default void explain() {}
  }

  private static final class Morris implements Side {
    private final Heap heap =
        CollectorKind.MORRIS.newHeap(HeapOptions.DEFAULT.withSizes(HEAP_BYTES, HEAP_BYTES));

    @Override
    public long timeOneCollection() {
      heap.collect();
      long pauses = heap.monitor.pauses();
      heap.push(tree(DEPTH));
      if (heap.monitor.pauses() != pauses) {
        throw new IllegalStateException("the heap is too small to build the tree unrooted");
      }
      long start = System.nanoTime();
      heap.collect();
      long nanos = System.nanoTime() - start;
      heap.pop();
      return nanos;
    }

    private int tree(int depth) {
      if (depth == 0) {
        return Word.NIL;
      }
      int pair = heap.cons(tree(depth - 1), tree(depth - 1));
      heap.cons(pair, pair);
      return pair;
    }

    @Override
    public void explain() {
      for (Pass pass : heap.monitor.passes()) {
        System.err.printf(
            Locale.ROOT, "%7.1f ms  %s%n", pass.nanos() / NANOS_PER_MILLI, pass.name());
      }
    }
  }

  private record Pair(@Nullable Pair car, @Nullable Pair cdr) {}

  private static final class Serial implements Side {
    /** Holds the latest dead pair, or the JIT would not make it. */
    private final @Nullable Pair[] sink = new Pair[1];

    @Override
    public long timeOneCollection() {
      sink[0] = null;
      System.gc();
      Pair tree = tree(DEPTH);
      long start = System.nanoTime();
      System.gc();
      long nanos = System.nanoTime() - start;
      Reference.reachabilityFence(tree);
      return nanos;
    }

    private @Nullable Pair tree(int depth) {
      if (depth == 0) {
        return null;
      }
      Pair pair = new Pair(tree(depth - 1), tree(depth - 1));
      sink[0] = new Pair(pair, pair);
      return pair;
    }
  }
}
