package utilisp.repl.process;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;

/**
 * Decides what Ctrl-C and the other {@link Signal}s do to the process.
 *
 * <p>The first goes to the Lisp, which unwinds through its cleanups unless a person or an {@code
 * attention-handler} takes Ctrl-C up; then {@link #exit} ends the process by that signal. It ends
 * at once on a second signal, if no Lisp is connected, or if the Lisp is stuck outside Lisp code.
 */
public final class Signals {
  /** The session that hears of signals. */
  public interface Listener {
    /** Whether a person is there, whose Ctrl-C must never end the process. From any thread. */
    boolean isAttended();

    /** Ends a wait of the Lisp's thread that looks at no safe point. From any thread. */
    void wake();

    /** Answers Ctrl-C, on the Lisp's thread; returns the exception to throw. */
    Unwind attention();
  }

  private record Session(Vm vm, Listener listener) {}

  /**
   * A signal this soon after another is its echo, and does not count as a second: {@code timeout}
   * signals its child and then its whole group.
   */
  private static final long ECHO_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  /** How long the Lisp may take to notice a signal, not counting a collection. */
  private static final int PATIENCE_MILLIS = 2000;

  private static final int POLL_MILLIS = 100;

  public final NativeSignals natives = new NativeSignals();

  private volatile @Nullable Session session;
  private boolean listening;

  /** The signal that the Lisp has yet to notice, or is unwinding for. */
  private @Nullable Signal ending;

  private long endingSince;
  private boolean dying;

  /** Installs the handlers, once. */
  public synchronized void listen() {
    if (!listening) {
      listening = true;
      for (Signal signal : Signal.values()) {
        natives.handle(signal.name(), new Receiver(signal));
      }
    }
  }

  /** From now on signals go to this Lisp. */
  public void connect(Vm vm, Listener listener) {
    listen();
    session = new Session(vm, listener);
  }

  /**
   * Ends the process, by the signal that has cut the run short if there is one. It may instead
   * return, and the main thread must then end.
   */
  public void exit(int status) {
    Signal signal;
    synchronized (this) {
      signal = ending;
    }
    // System.exit searches every jar for a logger, which takes a third of a short run.
    boolean endsWithThisThread = status == 0 && Thread.activeCount() == 1;
    if (signal != null) {
      die(signal);
    } else if (!endsWithThisThread) {
      System.exit(status);
    }
  }

  /** Whether the shutdown hooks may be running, and closing what the Lisp still uses. */
  public synchronized boolean isDying() {
    return dying;
  }

  /** Acts on a signal. It may wait, so it needs a thread of its own. */
  public void receive(Signal signal) {
    Session target = session;
    boolean again;
    synchronized (this) {
      again = ending != null;
      if (again && System.nanoTime() - endingSince < ECHO_NANOS) {
        return;
      }
      if (!again && signal == Signal.INT && target != null && target.listener().isAttended()) {
        target.vm().safePoints.interrupt(() -> throwAttention(target));
        target.listener().wake();
        return;
      }
      ending = signal;
      endingSince = System.nanoTime();
      if (again && dying) {
        natives.raiseUnhandled(signal.name()); // Not even the shutdown hooks are waited for.
      }
    }
    if (again || target == null || !deliver(target, signal)) {
      die(signal);
    }
  }

  private static void throwAttention(Session target) {
    throw target.listener().attention();
  }

  /** False if the Lisp does not notice. */
  private boolean deliver(Session target, Signal signal) {
    Semaphore noticed = new Semaphore(0);
    target
        .vm()
        .safePoints
        .interrupt(() -> {
          noticed.release();
          throw answer(target, signal);
        });
    try {
      for (int waited = 0; !noticed.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS); ) {
        target.listener().wake();
        waited = target.vm().heap.monitor.isPaused() ? 0 : waited + POLL_MILLIS;
        if (waited >= PATIENCE_MILLIS) {
          return noticed.tryAcquire();
        }
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
    return true;
  }

  /** On the Lisp's thread. */
  private Unwind answer(Session target, Signal signal) {
    // The cleanups wait until the time for echoes is over, so that a signal which is sent in answer
    // to their output counts as a second one.
    for (long left = echoNanosLeft(); left > 0; left = echoNanosLeft()) {
      LockSupport.parkNanos(left);
    }
    Vm vm = target.vm();
    if (signal != Signal.INT) {
      return vm.exits.terminate(signal.status());
    }
    setEnding(null);
    try {
      return target.listener().attention();
    } finally {
      if (vm.exits.isTerminating()) {
        setEnding(signal);
      }
    }
  }

  private synchronized long echoNanosLeft() {
    return ECHO_NANOS - (System.nanoTime() - endingSince);
  }

  private synchronized void setEnding(@Nullable Signal signal) {
    ending = signal;
  }

  private void die(Signal signal) {
    boolean first;
    synchronized (this) {
      first = !dying;
      dying = true;
    }
    if (first) {
      SignalDeath.exit(natives, signal);
    }
    // The JVM must not end with the main thread while another is on its way out.
    while (true) {
      LockSupport.park();
    }
  }

  private final class Receiver implements Runnable {
    private final Signal signal;

    Receiver(Signal signal) {
      this.signal = signal;
    }

    @Override
    public void run() {
      receive(signal);
    }
  }
}
