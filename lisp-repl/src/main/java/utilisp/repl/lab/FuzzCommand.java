package utilisp.repl.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import utilisp.core.lab.Units;
import utilisp.core.test.ShellWords;
import utilisp.core.vm.Host;
import utilisp.gc.CollectorPlan;
import utilisp.gc.MarkerKind;
import utilisp.gc.fuzz.Failure;
import utilisp.gc.fuzz.Fuzzer;
import utilisp.gc.verify.BrokenHeapException;
import utilisp.repl.ExitStatus;
import utilisp.repl.Flag;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;
import utilisp.repl.VmFactory;

/** {@code utilisp gc-fuzz}: the model-based random test, on the chosen collectors. */
public final class FuzzCommand {
  private static final int USUAL_CASES = 200;

  /** A seed that nobody chose is below this, to be easy to type. */
  private static final int RANDOM_SEEDS = 1_000_000_000;

  private final Invocation invocation;
  private final PrintStream out;
  private final Progress progress;
  private final long firstSeed;
  private final int cases;

  public FuzzCommand(Invocation invocation, Host host) {
    if (!invocation.operands().isEmpty()) {
      throw new UsageException(
          "gc-fuzz takes only options, not '" + invocation.operands().get(0) + "'");
    }
    this.invocation = invocation;
    out = new PrintStream(host.out, true, UTF_8);
    progress = new Progress(host);
    long random = ThreadLocalRandom.current().nextInt(RANDOM_SEEDS);
    firstSeed = invocation.number(Flag.SEED, Long.MIN_VALUE, Long.MAX_VALUE, random);
    cases = (int) invocation.number(Flag.CASES, 1, Integer.MAX_VALUE, USUAL_CASES);
  }

  /** Returns the exit status. */
  public int run() {
    List<CollectorPlan> collectors = VmFactory.fitting(invocation, true);
    out.print(Units.count(cases, "case") + " for each collector, from seed " + firstSeed + "\n");
    int status = ExitStatus.SUCCESS;
    int failed = 0;
    for (CollectorPlan collector : collectors) {
      Optional<Failure> failure = fuzz(collector);
      progress.clear();
      out.print(
          failure
                  .map(found -> "FAIL  " + found.report(pluginOptions()))
                  .orElse("ok    " + collector)
              + "\n");
      if (failure.isPresent()) {
        failed++;
        boolean broken = failure.get().cause() instanceof BrokenHeapException;
        status = Math.max(status, broken ? ExitStatus.INTERNAL : ExitStatus.FAILURE);
      }
    }
    out.print((collectors.size() - failed) + " passed, " + failed + " failed\n");
    return status;
  }

  private Optional<Failure> fuzz(CollectorPlan collector) {
    MarkerKind marker = collector.marks() ? invocation.heapOptions().marker() : null;
    Fuzzer fuzzer = new Fuzzer(collector, marker);
    Optional<Failure> failure = Optional.empty();
    for (int i = 0; i < cases && failure.isEmpty(); i++) {
      progress.update(collector + ": case " + (i + 1) + " of " + cases);
      failure =
          fuzzer.run(
              firstSeed + i,
              1,
              new ShrinkingProgress(collector + ": seed " + (firstSeed + i) + " fails"));
    }
    return failure;
  }

  private String pluginOptions() {
    return invocation.values(Flag.GC_PLUGIN).stream()
        .map(file -> " " + Flag.GC_PLUGIN + " " + ShellWords.quote(file))
        .collect(Collectors.joining());
  }

  /** Says at once that a case has failed, and then on a terminal how small it has become. */
  private final class ShrinkingProgress implements IntConsumer {
    private final String heading;
    private boolean announced;

    ShrinkingProgress(String heading) {
      this.heading = heading;
    }

    @Override
    public void accept(int operations) {
      String line = heading + "; shrinking " + Units.count(operations, "operation");
      if (announced) {
        progress.update(line);
      } else {
        progress.announce(line);
      }
      announced = true;
    }
  }
}
