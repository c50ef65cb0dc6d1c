package utilisp.gc.fuzz;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.Optional;

/**
 * Runs a case in a thread of its own, and gives up on it if it hangs. The limits are of that
 * thread's processor time, so a busy machine does not trip them.
 */
final class HangDetector {
  /** A whole case may take so many times as long as one pause or operation. */
  private static final int CASE_FACTOR = 20;

  /** A blocked thread takes no processor time, so elapsed time counts too, divided by this. */
  private static final int WALL_DIVISOR = 40;

  private static final long POLL_MILLIS = 20;
  private static final long MILLIS_TO_STOP = 1000;

  /** Room for a plug-in that marks by recursion. */
  private static final long STACK_BYTES = 64 << 20;

  private final ScenarioRun run;
  private final Thread thread;
  private final long startNanos = System.nanoTime();
  private volatile Optional<Fault> outcome = Optional.empty();

  private HangDetector(ScenarioRun run) {
    this.run = run;
    thread = new Thread(null, () -> outcome = run.run(), "fuzzed case", STACK_BYTES);
    thread.setUncaughtExceptionHandler((dead, error) -> outcome = Optional.of(run.faultOf(error)));
    thread.setDaemon(true);
  }

  /** The limit is for one pause, or for what an operation does between pauses. */
  static Optional<Fault> run(ScenarioRun run, Duration limit) {
    try {
      return new HangDetector(run).watch(limit.toNanos());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the random test was interrupted", e);
    }
  }

  private Optional<Fault> watch(long limitNanos) throws InterruptedException {
    thread.start();
    long progress = run.progress();
    long progressNanos = 0;
    for (thread.join(POLL_MILLIS); thread.isAlive(); thread.join(POLL_MILLIS)) {
      long nanos = spentNanos();
      if (run.progress() != progress) {
        progress = run.progress();
        progressNanos = nanos;
      }
      if (nanos - progressNanos > limitNanos) {
        return Optional.of(stop("a pause or an operation does not end"));
      }
      if (nanos > CASE_FACTOR * limitNanos) {
        return Optional.of(stop("the case does not end"));
      }
    }
    return outcome;
  }

  private long spentNanos() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long wall = System.nanoTime() - startNanos;
    return threads.isThreadCpuTimeSupported()
        ? threads.getThreadCpuTime(thread.threadId()) + wall / WALL_DIVISOR
        : wall;
  }

  /** Java cannot end a thread, but a loop that reads the heap crashes once that is wrecked. */
  private Fault stop(String problem) throws InterruptedException {
    StackTraceElement[] place = thread.getStackTrace();
    Fault fault = run.faultOf(new Hang(problem, place, false));
    run.wreck();
    thread.interrupt();
    thread.join(MILLIS_TO_STOP);
    return thread.isAlive()
        ? new Fault(fault.index(), new Hang(problem, place, true), fault.transcript())
        : fault;
  }
}
