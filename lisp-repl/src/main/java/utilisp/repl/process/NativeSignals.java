package utilisp.repl.process;

import java.io.IOException;
import sun.misc.SignalHandler;

/**
 * Java's only access to signals, {@code sun.misc.Signal}.
 *
 * <p>Where a signal cannot be had (on Windows, under {@code -Xrs}, or if the parent ignores it),
 * asking for it does nothing.
 */
public final class NativeSignals {
  /** From now on each such signal runs the action, on a thread of its own. */
  public void handle(String signal, Runnable action) {
    try {
      Handler.install(signal, action);
    } catch (IllegalArgumentException | NoClassDefFoundError _) {
      // The JVM goes on answering the signal in its own way.
    }
  }

  /** Has the system do to this process what it does for a signal that nobody handles. */
  public void raiseUnhandled(String signal) {
    try {
      Handler.uninstall(signal);
      // Java raises only the signals that it handles.
      String kill = "kill -s " + signal + " " + ProcessHandle.current().pid();
      new ProcessBuilder("/bin/sh", "-c", kill).start().waitFor();
    } catch (IllegalArgumentException | NoClassDefFoundError | IOException _) {
      // The caller goes on, as it must if the system ignores the signal.
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  /** Only this class names the JDK's, which a trimmed runtime may lack. */
  private record Handler(Runnable action) implements SignalHandler {
    static void install(String signal, Runnable action) {
      sun.misc.Signal.handle(new sun.misc.Signal(signal), new Handler(action));
    }

    static void uninstall(String signal) {
      sun.misc.Signal.handle(new sun.misc.Signal(signal), SIG_DFL);
    }

    @Override
    public void handle(sun.misc.Signal signal) {
      action.run();
    }
  }
}
