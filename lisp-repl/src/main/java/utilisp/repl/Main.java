package utilisp.repl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.stream.FileNames;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Host;
import utilisp.core.vm.Vm;
import utilisp.repl.lab.Watchers;
import utilisp.repl.process.CheckedOutput;
import utilisp.repl.terminal.Tty;

/**
 * The {@code utilisp} command.
 *
 * <p>The code that every run passes has no lambdas or streams. The first of either makes the JVM
 * load and generate dozens of classes, which would add tens of milliseconds to each start.
 */
public final class Main implements Runnable {
  /** A parent sees only these bits of an exit status. */
  private static final int STATUS_MASK = 0xff;

  private final Invocation invocation;
  private final Host host;
  private final @Nullable Tty tty;
  private int status = ExitStatus.INTERNAL;

  private Main(Invocation invocation, Host host, @Nullable Tty tty) {
    this.invocation = invocation;
    this.host = host;
    this.tty = tty;
  }

  public static void main(String[] args) {
    Tty tty = new Tty();
    Host host = new Host(tty.in, tty.out, new FileOutputStream(FileDescriptor.err));
    host.isTerminal = tty.isScreen();
    host.hasProcessStreams = true;
    tty.signals.exit(run(List.of(args), host, tty));
  }

  /** Runs the command on a host's streams, which are no terminal, and returns its exit status. */
  public static int run(List<String> arguments, Host host) {
    return run(arguments, host, null);
  }

  private static int run(List<String> arguments, Host given, @Nullable Tty tty) {
    CheckedOutput out = new CheckedOutput(given.out);
    CheckedOutput err = new CheckedOutput(given.err);
    Host host = given.child(given.in, out, err);
    host.isTerminal = given.isTerminal;
    host.hasProcessStreams = given.hasProcessStreams;
    List<String> commandLine = new ArrayList<>(arguments);
    commandLine.add(0, "utilisp");
    host.commandLine = commandLine;
    try {
      Invocation invocation = new Invocation(arguments, host.directory);
      int status = new Main(invocation, host, tty).runOnLargeStack();
      // A Lisp that has failed has reported its own lost output; a subcommand never does.
      boolean succeeded = (status & STATUS_MASK) == ExitStatus.SUCCESS;
      int loss =
          succeeded || invocation.subcommand() != null ? statusOfOutput(host, out, err) : status;
      return loss == ExitStatus.SUCCESS || status == ExitStatus.INTERNAL ? status : loss;
    } catch (UsageException e) {
      return Complaints.report(host, e);
    }
  }

  /** Reports output that could not be written, and returns the exit status for it. */
  private static int statusOfOutput(Host host, CheckedOutput out, CheckedOutput err) {
    IOException failure = out.failure();
    if (failure == null) {
      return err.failure() == null ? ExitStatus.SUCCESS : ExitStatus.FAILURE;
    }
    if (FileNames.isClosedPipe(failure)) {
      return ExitStatus.CLOSED_PIPE;
    }
    Complaints.say(host, "cannot write to standard output: " + FileNames.reason(failure));
    return ExitStatus.FAILURE;
  }

  /**
   * The stack asked for allows for the worst recursion. If the system refuses it, less will mostly
   * do, and an overflow of Java's stack is reported like one of ours.
   */
  private Thread startThread(long stackBytes) {
    Thread thread = new Thread(null, this, "lisp", stackBytes);
    try {
      thread.start();
      return thread;
    } catch (OutOfMemoryError _) {
      if (stackBytes <= Vm.threadStackBytes(0)) {
        throw new UsageException("the system has no room for the Lisp's thread");
      }
      return startThread(stackBytes / 2);
    }
  }

  private int runOnLargeStack() {
    Thread thread = startThread(Vm.threadStackBytes(invocation.heapOptions().stackWords()));
    try {
      if (tty != null) {
        tty.signals.listen(); // While the Lisp boots.
      }
      thread.join();
      return status;
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      return ExitStatus.INTERRUPTED;
    }
  }

  @Override
  public void run() {
    try {
      status = dispatch();
    } catch (RuntimeException | Error e) {
      status = Complaints.report(host, e);
    }
  }

  private int dispatch() {
    if (invocation.has(Flag.HELP)) {
      return print(Usage.help());
    }
    if (invocation.has(Flag.VERSION)) {
      return print(TopLevel.VERSION + "\n");
    }
    if (invocation.has(Flag.LIST_GC)) {
      return print(Usage.collectors(invocation));
    }
    Subcommand subcommand = invocation.subcommand();
    Subcommand.refuseStrayOptions(invocation);
    try (Watchers watchers = new Watchers(invocation, host)) {
      if (subcommand != null) {
        return subcommand.run(invocation, host, watchers);
      }
      Vm vm = VmFactory.newVm(invocation, host);
      watchers.attach(vm, String.join(" ", host.commandLine));
      return new Session(vm).run(invocation, tty);
    }
  }

  private int print(String text) {
    new PrintStream(host.out, true, UTF_8).print(text);
    return ExitStatus.SUCCESS;
  }
}
