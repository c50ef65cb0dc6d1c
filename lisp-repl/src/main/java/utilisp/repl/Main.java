package utilisp.repl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Host;
import utilisp.core.vm.Vm;
import utilisp.repl.lab.Watchers;
import utilisp.repl.terminal.Tty;

/** The {@code utilisp} command. */
public final class Main implements Runnable {
  /** A shorter run does not pay the tens of milliseconds that a handler for Ctrl-C costs. */
  private static final int MILLIS_BEFORE_HANDLER = 300;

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
    System.exit(run(List.of(args), host, tty));
  }

  /** Runs the command on a host's streams, which are no terminal, and returns its exit status. */
  public static int run(List<String> arguments, Host host) {
    return run(arguments, host, null);
  }

  private static int run(List<String> arguments, Host host, @Nullable Tty tty) {
    List<String> commandLine = new ArrayList<>(arguments);
    commandLine.add(0, "utilisp");
    host.commandLine = commandLine;
    try {
      return new Main(new Invocation(arguments, host.directory), host, tty).runOnLargeStack();
    } catch (UsageException e) {
      return Complaints.report(host, e);
    }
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
    } catch (OutOfMemoryError e) {
      if (stackBytes <= Vm.threadStackBytes(0)) {
        throw new UsageException("the system has no room for the Lisp's thread");
      }
      return startThread(stackBytes / 2);
    }
  }

  private int runOnLargeStack() {
    Thread thread = startThread(Vm.threadStackBytes(invocation.heapOptions().stackWords()));
    try {
      thread.join(MILLIS_BEFORE_HANDLER);
      if (tty != null && invocation.subcommand() == null && thread.isAlive()) {
        tty.listen();
      }
      thread.join();
      return status;
    } catch (InterruptedException e) {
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
