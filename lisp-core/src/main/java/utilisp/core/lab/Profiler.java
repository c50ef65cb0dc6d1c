package utilisp.core.lab;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.hot.Jit;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/**
 * Charges time and allocation to the functions on the stack, at safe points.
 *
 * <p>At first it looks at every safe point, so that a short form gets a full profile. Then it
 * samples: a timer tick charges the time since the last one to the calls in progress, and starts a
 * burst of safe points whose allocation is measured. The bytes allocated between bursts are shared
 * out as the next burst's were; charging them at the tick would blame whoever takes the most time.
 */
final class Profiler {
  /** The stack cells that may be walked before sampling starts. */
  private static final long EXACT_WORK = 2_000_000;

  /** What one look counts as, besides its cells. */
  private static final int WORK_PER_LOOK = 100;

  private static final int BURST_SAFE_POINTS = 64;
  private static final int MAX_ROWS = 25;
  private static final int NOTICEABLE_ONE_IN = 50;
  private static final String OUTSIDE = "(the form)";

  private static final class Row {
    final String name;

    /** A weak root for the first symbol of this name. */
    final RootBlock symbol;

    long selfNanos;
    long totalNanos;
    long bytes;

    /** The latest charge that this row had a part in, so that recursion counts once. */
    long charge;

    Row(String name, RootBlock symbol) {
      this.symbol = symbol;
      this.name = name;
    }
  }

  private final Vm vm;
  private final @Nullable Jit jit;
  private final Executor timer =
      CompletableFuture.delayedExecutor(1, TimeUnit.MILLISECONDS, Runnable::run);
  private final Map<String, Row> rows = new HashMap<>();

  /** Rows by symbol, good until the pause after {@link #cachedAt}. */
  private final Map<Integer, Row> cache = new HashMap<>();

  private final Map<Row, Long> burstBytes = new HashMap<>();
  private final int outerCalls;
  private final long firstBytes;
  private final long firstPauses;
  private final long firstPauseMicros;

  private long cachedAt;
  private long work;
  private long charges;
  private long chargedNanos;
  private long lastNanos;
  private long lastBytes;
  private long unsharedBytes;
  private int burstLeft;
  private boolean stopped;

  /** The calls in progress at the latest look, innermost first; never empty. */
  private Row[] stack;

  Profiler(Vm vm) {
    this.vm = vm;
    jit = vm.parts.get(Jit.class);
    if (jit != null) {
      jit.setProfiling(true);
    }
    outerCalls = vm.calls.names(Integer.MAX_VALUE).length;
    firstBytes = allocatedBytes();
    firstPauses = vm.heap.monitor.pauses();
    firstPauseMicros = vm.heap.monitor.totalPauseMicros();
    lastBytes = firstBytes;
    stack = readStack();
    vm.safePoints.watch(this::lookExactly);
    lastNanos = System.nanoTime();
  }

  private void lookExactly() {
    chargeTime(System.nanoTime());
    stack[0].bytes += takeBytes();
    stack = readStack();
    work += vm.roots.top + WORK_PER_LOOK;
    if (work > EXACT_WORK) {
      awaitTick();
    }
    lastNanos = System.nanoTime();
  }

  private void awaitTick() {
    vm.safePoints.watch(null);
    timer.execute(() -> startTick());
  }

  /** On the timer's thread. */
  private synchronized void startTick() {
    if (!stopped) {
      vm.safePoints.watch(this::tick);
    }
  }

  private void tick() {
    long now = System.nanoTime();
    stack = readStack();
    chargeTime(now);
    unsharedBytes += takeBytes();
    burstLeft = BURST_SAFE_POINTS;
    vm.safePoints.watch(this::lookInBurst);
    lastNanos = System.nanoTime();
  }

  private void lookInBurst() {
    long bytes = takeBytes();
    if (bytes > 0) {
      burstBytes.merge(stack[0], bytes, Long::sum);
      unsharedBytes += bytes;
    }
    stack[0] = rowOf(vm.calls.innermostName());
    if (--burstLeft == 0) {
      shareBytes();
      awaitTick();
    }
  }

  private void shareBytes() {
    double seen = burstBytes.values().stream().mapToLong(Long::longValue).sum();
    if (seen > 0) {
      burstBytes.forEach((row, bytes) -> row.bytes += Math.round(unsharedBytes * (bytes / seen)));
      burstBytes.clear();
      unsharedBytes = 0;
    }
  }

  private void chargeTime(long now) {
    long nanos = now - lastNanos;
    chargedNanos += nanos;
    charges++;
    stack[0].selfNanos += nanos;
    for (Row row : stack) {
      if (row.charge != charges) {
        row.charge = charges;
        row.totalNanos += nanos;
      }
    }
  }

  private long takeBytes() {
    long before = lastBytes;
    lastBytes = allocatedBytes();
    return lastBytes - before;
  }

  private long allocatedBytes() {
    return vm.heap.monitor.allocatedBytes(vm.heap);
  }

  /** The calls made by the form, and last the function that holds it. */
  private Row[] readStack() {
    int[] names = vm.calls.names(Integer.MAX_VALUE);
    Row[] calls = new Row[Math.max(0, names.length - outerCalls) + 1];
    for (int i = 0; i < calls.length; i++) {
      calls[i] = rowOf(i < names.length ? names[i] : Word.NIL);
    }
    return calls;
  }

  private Row rowOf(int symbol) {
    if (cachedAt != vm.heap.monitor.pauses()) {
      cachedAt = vm.heap.monitor.pauses();
      cache.clear();
    }
    return cache.computeIfAbsent(
        symbol, _ -> rows.computeIfAbsent(nameOf(symbol), name -> newRow(name, symbol)));
  }

  private Row newRow(String name, int symbol) {
    RootBlock root = vm.roots.newWeakBlock("profile", 1);
    root.words[0] = symbol;
    return new Row(name, root);
  }

  private String nameOf(int symbol) {
    return symbol == Word.NIL ? OUTSIDE : Boxes.text(vm.heap, vm.heap.name(symbol));
  }

  /** Ends the profile and returns its table. */
  synchronized String stop() {
    chargeTime(System.nanoTime());
    stopped = true;
    vm.safePoints.watch(null);
    unsharedBytes += takeBytes();
    if (work > EXACT_WORK && burstBytes.isEmpty()) {
      rows.values().forEach(row -> burstBytes.put(row, row.bytes)); // No burst will follow.
    }
    shareBytes();
    stack[0].bytes += unsharedBytes;
    if (jit != null) {
      jit.setProfiling(false);
    }
    String report = table() + whatWasInterpreted() + summary();
    rows.values().forEach(row -> vm.roots.release(row.symbol));
    return report;
  }

  /** For the functions that took a noticeable share of the time. */
  private String whatWasInterpreted() {
    if (jit == null) {
      return "hot code is off, so all is interpreted but what compile has made\n";
    }
    StringBuilder text = new StringBuilder();
    for (Row row :
        rows.values().stream().sorted(Comparator.comparingLong(row -> -row.selfNanos)).toList()) {
      int symbol = vm.heap.readWeak(row.symbol.words, 0);
      if (row.selfNanos >= chargedNanos / NOTICEABLE_ONE_IN && symbol != Word.CLEARED) {
        jit.whatIsInterpreted(symbol)
            .forEach(
                note -> text.append("in ").append(row.name).append(", ").append(note).append('\n'));
      }
    }
    return text.toString();
  }

  private String table() {
    long allBytes = lastBytes - firstBytes;
    List<Row> sorted =
        rows.values().stream()
            .sorted(
                Comparator.comparingDouble(row ->
                    -Math.max((double) row.selfNanos / chargedNanos, row.bytes / (allBytes + 1.0))))
            .toList();
    TextTable table = new TextTable("lrrrr").row("function", "self", "time", "total", "allocated");
    sorted.stream()
        .limit(MAX_ROWS)
        .sorted(Comparator.comparingLong(row -> -row.selfNanos))
        .forEach(row ->
            table.row(
                row.name,
                Units.percent(row.selfNanos, chargedNanos),
                Units.nanos(row.selfNanos),
                Units.percent(row.totalNanos, chargedNanos),
                Units.bytes(row.bytes)));
    int hidden = sorted.size() - MAX_ROWS;
    return table + (hidden > 0 ? "and " + Units.count(hidden, "lesser function") + "\n" : "");
  }

  private String summary() {
    long pauseMicros = vm.heap.monitor.totalPauseMicros() - firstPauseMicros;
    return "%s in all, %s allocated, %s taking %s\n"
        .formatted(
            Units.nanos(chargedNanos),
            Units.bytes(lastBytes - firstBytes),
            Units.count(vm.heap.monitor.pauses() - firstPauses, "collection"),
            Units.micros(pauseMicros));
  }
}
