package utilisp.core.vm;

import org.jspecify.annotations.Nullable;
import utilisp.gc.Roots;

/** An error whose handler is running. The handler's two arguments lie in the root stack. */
public final class PendingError {
  final @Nullable PendingError outer;

  private final Roots roots;
  private final int cell;
  private final Known handler;
  private final @Nullable String detail;
  private boolean claimed;

  PendingError(
      Roots roots, int cell, Known handler, @Nullable String detail, @Nullable PendingError outer) {
    this.roots = roots;
    this.cell = cell;
    this.handler = handler;
    this.detail = detail;
    this.outer = outer;
  }

  /** The top of the root stack at the error: all below it is the computation that failed. */
  public int cell() {
    return cell;
  }

  public Known handler() {
    return handler;
  }

  public int what() {
    return roots.stack[cell];
  }

  public int where() {
    return roots.stack[cell + 1];
  }

  /** Words for the user on what the two arguments cannot say. */
  public @Nullable String detail() {
    return detail;
  }

  /**
   * Whether a call of a standard handler is about this error, which is so at most once. Programs
   * also call those handlers to signal errors of their own.
   */
  public boolean claim(Known called, int what, int where) {
    boolean same = !claimed && called == handler && what == what() && where == where();
    claimed |= same;
    return same;
  }
}
