package utilisp.core.toplevel;

import org.jspecify.annotations.Nullable;
import utilisp.core.vm.PendingError;

/**
 * Where a computation stands while a break loop or an error's handler runs on top of it.
 *
 * @param cell the computation is all below this cell of the root stack
 * @param error what stopped it, if the cause is {@link Cause#ERROR}
 */
public record Stop(Cause cause, int cell, @Nullable PendingError error) {
  /** Why it stands. */
  public enum Cause {
    ERROR,
    /** Ctrl-C, which may come in the middle of a built-in. */
    INTERRUPT,
    /** A call of a function that {@code break-at} has named. */
    BREAKPOINT,
    /** The program called {@code break}, or the stepper waits. */
    PAUSE
  }

  static Stop at(PendingError error) {
    return new Stop(Cause.ERROR, error.cell(), error);
  }
}
