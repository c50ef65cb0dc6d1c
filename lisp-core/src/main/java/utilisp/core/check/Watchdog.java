package utilisp.core.check;

import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import utilisp.core.vm.SafePoints;

/**
 * Limits the work of computations in a Lisp. Steps are counted, so that the limit is the same on
 * any machine. Time stops only a built-in that does not end, as on a circular list; it is processor
 * time, so that a busy machine changes no finding.
 */
final class Watchdog implements AutoCloseable {
  /** Ends a computation at once: not even its cleanup forms run. */
  static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;

    Stopped() {
      super(null, null, false, false);
    }
  }

  /** What one computation may still use. */
  private static final class Allowance {
    long steps;
    final long nanos;
    int ticks;

    /** The processor time after the free ticks. */
    long began;

    Allowance(long steps, long nanos) {
      this.steps = steps;
      this.nanos = nanos;
    }
  }

  private static final int TICK_MILLIS = 50;

  /** Few computations outlast these, and the first look at the processor time is slow. */
  private static final int FREE_TICKS = 4;

  private static final long NANOS = TimeUnit.MILLISECONDS.toNanos(1000);

  /** Once the computations together have used these up, or one its time, the limits are lower. */
  private static final int ALL_STEPS = 5_000_000;

  private static final int REDUCED_STEPS = 5000;
  private static final long REDUCED_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Thread clock;
  private long allStepsLeft = ALL_STEPS;
  private Allowance allowance = unlimited();

  Watchdog(SafePoints safePoints) {
    safePoints.supervise(this::step);
    clock = new Thread(() -> sendTicks(safePoints), "checker's clock");
    clock.setDaemon(true);
    clock.start();
  }

  private static Allowance unlimited() {
    return new Allowance(Long.MAX_VALUE, Long.MAX_VALUE);
  }

  /** Runs a computation, which may be within another; throws {@link Stopped} at a limit. */
  int limit(int steps, IntSupplier computation) {
    Allowance outer = allowance;
    allowance =
        allStepsLeft > 0
            ? new Allowance(steps, NANOS)
            : new Allowance(REDUCED_STEPS, REDUCED_NANOS);
    try {
      return computation.getAsInt();
    } finally {
      allowance = outer;
    }
  }

  /** Runs the checker's own work, which a computation has asked for, at no cost to that. */
  void exempt(Runnable work) {
    Allowance outer = allowance;
    allowance = unlimited();
    try {
      work.run();
    } finally {
      allowance = outer;
      outer.ticks = 0;
    }
  }

  private void step() {
    allStepsLeft--;
    if (--allowance.steps < 0) {
      throw new Stopped();
    }
  }

  private void tick() {
    if (allowance.nanos == Long.MAX_VALUE || ++allowance.ticks < FREE_TICKS) {
      return;
    }
    long now = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    if (allowance.ticks == FREE_TICKS) {
      allowance.began = now;
    } else if (now - allowance.began > allowance.nanos) {
      allStepsLeft = 0;
      throw new Stopped();
    }
  }

  private void sendTicks(SafePoints safePoints) {
    try {
      while (true) {
        Thread.sleep(TICK_MILLIS);
        safePoints.interrupt(this::tick);
      }
    } catch (InterruptedException closed) {
      // The Lisp is no longer in use.
    }
  }

  @Override
  public void close() {
    clock.interrupt();
  }
}
