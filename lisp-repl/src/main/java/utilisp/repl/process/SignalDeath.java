package utilisp.repl.process;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Ends the process by a signal, once the shutdown hooks have run. An exit status of 130 is not
 * enough: a shell stops its own loop or script only if its child has really died of Ctrl-C.
 *
 * <p>The JVM runs nothing after its hooks, so this is a hook too, which waits for the others.
 */
final class SignalDeath extends Thread {
  /** A hook may be stuck, as on a full pipe. */
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(10);

  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

  private final NativeSignals natives;
  private final Signal signal;
  private final Thread exiting = Thread.currentThread();
  private final Set<Thread> earlier = liveThreads();

  private SignalDeath(NativeSignals natives, Signal signal) {
    this.natives = natives;
    this.signal = signal;
  }

  /** Never returns. Where the signal has no effect, the process exits with its status. */
  static void exit(NativeSignals natives, Signal signal) {
    try {
      Runtime.getRuntime().addShutdownHook(new SignalDeath(natives, signal));
    } catch (IllegalStateException _) {
      // The process is ending already.
    }
    System.exit(signal.status());
  }

  @Override
  public void run() {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    // The exiting thread waits only when it has started every hook.
    while (exiting.getState() != State.WAITING && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    Set<Thread> hooks = liveThreads();
    hooks.removeAll(earlier);
    for (Thread hook : hooks) {
      while (isOtherHook(hook) && hook.isAlive() && System.nanoTime() - deadline < 0) {
        LockSupport.parkNanos(POLL_NANOS);
      }
    }
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroy);
    natives.raiseUnhandled(signal.name());
  }

  /** Avoids {@code Thread.getAllStackTraces}: the trace of a deep Lisp would take gigabytes. */
  private static Set<Thread> liveThreads() {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    Thread[] threads = new Thread[2 * root.activeCount()];
    int count = root.enumerate(threads);
    return new HashSet<>(Arrays.asList(threads).subList(0, count));
  }

  private boolean isOtherHook(Thread thread) {
    return !thread.equals(this) && !thread.isDaemon();
  }
}
