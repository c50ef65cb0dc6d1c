package utilisp.api;

import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The thread on which a Lisp runs, so that its depth of recursion owes nothing to the caller's
 * stack. It is a daemon, and ends when it has been idle for a while.
 */
final class LispThread {
  private static final int IDLE_SECONDS = 10;

  private final ThreadPoolExecutor executor;
  private final long stackBytes;

  /** Set by the thread itself, while it works. */
  private volatile @Nullable Thread worker;

  LispThread(long stackBytes) {
    this.stackBytes = stackBytes;
    executor =
        new ThreadPoolExecutor(
            1, 1, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), this::newThread);
    executor.allowCoreThreadTimeOut(true);
  }

  private Thread newThread(Runnable work) {
    Thread thread = new Thread(null, work, "utilisp", stackBytes);
    thread.setDaemon(true);
    return thread;
  }

  boolean isCurrent() {
    return Thread.currentThread() == worker;
  }

  /**
   * Runs a task there and waits for its end, even if the caller is interrupted: that only runs
   * {@code onInterrupt}, and leaves the caller's flag set.
   */
  <T> T run(Supplier<T> task, Runnable onInterrupt) {
    Future<T> future = executor.submit(() -> work(task));
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return future.get();
        } catch (InterruptedException e) {
          interrupted = true;
          onInterrupt.run();
        }
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw fromHere((RuntimeException) Objects.requireNonNull(e.getCause()));
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private <T> T work(Supplier<T> task) {
    worker = Thread.currentThread();
    try {
      return task.get();
    } finally {
      worker = null;
    }
  }

  /** The caller's frames say more of a Lisp's failure than the evaluator's do. */
  private static RuntimeException fromHere(RuntimeException exception) {
    if (exception instanceof LispException) {
      exception.setStackTrace(new Throwable().getStackTrace());
    }
    return exception;
  }

  void end() {
    executor.shutdown();
  }
}
