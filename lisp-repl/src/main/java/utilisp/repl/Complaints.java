package utilisp.repl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Host;
import utilisp.core.vm.MemoryLimits;
import utilisp.gc.verify.BrokenHeapException;

/** What the command itself has to say on standard error. */
public final class Complaints {
  private Complaints() {}

  public static void say(Host host, String message) {
    new PrintStream(host.err, true, UTF_8).print("utilisp: " + message + "\n");
  }

  /** Tells the user of an exception that has ended a run, and returns the exit status for it. */
  public static int report(Host host, Throwable failure) {
    if (failure instanceof UsageException) {
      say(host, String.valueOf(failure.getMessage()));
      return ExitStatus.USAGE;
    }
    if (failure instanceof OutOfMemoryError) {
      say(host, "out of memory: " + MemoryLimits.ofJvm());
      return ExitStatus.FAILURE;
    }
    if (failure instanceof BrokenHeapException broken) {
      say(host, broken.report().stripTrailing());
    } else {
      say(
          host,
          "this is a bug in " + TopLevel.VERSION + ", not in your program; please report it:");
      failure.printStackTrace(new PrintStream(host.err, true, UTF_8));
    }
    return ExitStatus.INTERNAL;
  }
}
