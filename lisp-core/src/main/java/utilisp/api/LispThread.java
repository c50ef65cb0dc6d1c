package utilisp.api;

import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The thread on which a Lisp runs, so that its depth of recursion owes nothing to the caller's
 * stack. It is a daemon, and ends when it has been idle for a while.
 */
final class LispThread {
  private static final int IDLE_SECONDS = 10;

  private static final int POLL_MILLIS = 100;
  private static final long LEAST_STACK_BYTES = 1 << 20;

  /** These two belong to the caller whose turn it is. */
  private ThreadPoolExecutor executor = newExecutor();

  private volatile long stackBytes;

  /** Set by the thread itself, while it works. */
  private volatile @Nullable Thread worker;

  LispThread(long stackBytes) {
    this.stackBytes = stackBytes;
  }

  private ThreadPoolExecutor newExecutor() {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            1, 1, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), this::newThread);
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  private Thread newThread(Runnable work) {
    Thread thread = new Thread(null, work, "utilisp", stackBytes);
    thread.setDaemon(true);
    return thread;
  }

  boolean isCurrent() {
    return Thread.currentThread() == worker;
  }

  <T> T run(Supplier<T> task) {
    return run(task, () -> {}, () -> false);
  }

  /**
   * Runs a task there and waits for its end, even if the caller is interrupted: that only runs
   * {@code onInterrupt}, and leaves the caller's flag set. It is also run while the task is
   * overdue.
   */
  <T> T run(Supplier<T> task, Runnable onInterrupt, BooleanSupplier overdue) {
    Future<T> future = submit(task);
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return future.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException _) {
          if (overdue.getAsBoolean()) {
            onInterrupt.run();
          }
        } catch (InterruptedException _) {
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

  /** If the system refuses a thread with so large a stack, less will mostly do. */
  private <T> Future<T> submit(Supplier<T> task) {
    try {
      return executor.submit(() -> work(task));
    } catch (OutOfMemoryError e) {
      if (stackBytes < LEAST_STACK_BYTES) {
        throw e;
      }
      stackBytes /= 2;
      executor.shutdownNow();
      executor = newExecutor();
      return submit(task);
    }
  }

  /**
   * Leaves later tasks to a new thread. Only a thread's end gives back the stack it has touched.
   */
  void renew() {
    executor.shutdown();
    executor = newExecutor();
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
