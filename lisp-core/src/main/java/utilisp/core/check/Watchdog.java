package utilisp.core.check;

import java.util.function.IntSupplier;
import utilisp.core.vm.SafePoints;

/**
 * Limits the work of computations in a Lisp. Steps are counted, so that the limit is the same on
 * any machine; a clock stops only a built-in that does not end, as on a circular list.
 */
final class Watchdog implements AutoCloseable {
  /** Ends a computation at once: not even its cleanup forms run. */
  static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;

    Stopped() {
      super(null, null, false, false);
    }
  }

  private static final int TICK_MILLIS = 100;

  /** Ticks are counted by the Lisp's thread, so a time in which it did not run is only one. */
  private static final int TICKS = 10;

  /** What is left of each limit once the computations together have used up {@link #ALL_STEPS}. */
  private static final int REDUCED_STEPS = 5000;

  private static final int REDUCED_TICKS = 2;
  private static final int ALL_STEPS = 5_000_000;

  private final Thread clock;
  private long allStepsLeft = ALL_STEPS;
  private long stepsLeft = Long.MAX_VALUE;
  private long ticksLeft = Long.MAX_VALUE;

  Watchdog(SafePoints safePoints) {
    safePoints.supervise(this::step);
    clock = new Thread(() -> sendTicks(safePoints), "checker's clock");
    clock.setDaemon(true);
    clock.start();
  }

  /** Runs a computation, which may be within another; throws {@link Stopped} at a limit. */
  int limit(int steps, IntSupplier computation) {
    long outerSteps = stepsLeft;
    long outerTicks = ticksLeft;
    stepsLeft = allStepsLeft > 0 ? steps : REDUCED_STEPS;
    ticksLeft = allStepsLeft > 0 ? TICKS : REDUCED_TICKS;
    try {
      return computation.getAsInt();
    } finally {
      stepsLeft = outerSteps;
      ticksLeft = outerTicks;
    }
  }

  /** Runs the checker's own work, which a computation has asked for, at no cost to that. */
  void exempt(Runnable work) {
    long steps = stepsLeft;
    long ticks = ticksLeft;
    stepsLeft = Long.MAX_VALUE;
    ticksLeft = Long.MAX_VALUE;
    try {
      work.run();
    } finally {
      stepsLeft = steps;
      ticksLeft = ticks;
    }
  }

  private void step() {
    allStepsLeft--;
    if (--stepsLeft < 0) {
      throw new Stopped();
    }
  }

  private void tick() {
    if (--ticksLeft < 0) {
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
