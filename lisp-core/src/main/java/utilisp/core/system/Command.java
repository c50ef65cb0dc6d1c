package utilisp.core.system;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Host;
import utilisp.core.vm.Vm;

/**
 * Runs a shell command on the host's streams. It shares those that are the process's own. Its
 * output is copied to any others, and then it gets no input.
 */
final class Command {
  private static final int POLL_MILLIS = 20;

  /** The statuses of a command that SIGHUP, SIGINT or SIGTERM has ended. */
  private static final List<Integer> ENDED_BY_SIGNAL = List.of(129, 130, 143);

  /** How often to look for the same signal here, after such a command. */
  private static final int SIGNAL_POLLS = 10;

  private final Vm vm;
  private final List<Thread> copiers = new ArrayList<>();

  Command(Vm vm) {
    this.vm = vm;
  }

  /** Returns the exit status. An interrupt ends the command. */
  int run(String text) throws IOException {
    Host host = vm.host;
    ProcessBuilder builder = new ProcessBuilder("sh", "-c", text);
    builder.directory(host.directory.toFile());
    VisibleEnvironment.applyTo(host, builder.environment());
    if (host.hasProcessStreams) {
      builder.inheritIO();
    } else {
      builder.redirectInput(isOwnInput(host.in) ? Redirect.INHERIT : Redirect.PIPE);
      builder.redirectOutput(redirect(host.out, System.out, FileDescriptor.out));
      builder.redirectError(redirect(host.err, System.err, FileDescriptor.err));
    }

    Streams.of(vm).flushAll();
    Process process = builder.start();
    try {
      process.getOutputStream().close();
      copy(builder.redirectOutput(), process.getInputStream(), host.out);
      copy(builder.redirectError(), process.getErrorStream(), host.err);
      return await(process);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    } finally {
      if (process.isAlive()) {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroy();
        descendants.forEach(ProcessHandle::destroy);
      }
    }
  }

  private int await(Process process) throws InterruptedException {
    while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
      vm.safePoints.checkInterrupt();
    }
    for (Thread copier : copiers) {
      while (copier.isAlive()) {
        vm.safePoints.checkInterrupt();
        copier.join(POLL_MILLIS);
      }
    }
    // Ctrl-C reaches the command and this process together, and the program must not run on.
    int polls = ENDED_BY_SIGNAL.contains(process.exitValue()) ? SIGNAL_POLLS : 0;
    for (int i = 0; i < polls; i++) {
      Thread.sleep(POLL_MILLIS);
      vm.safePoints.checkInterrupt();
    }
    return process.exitValue();
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean isOwnInput(InputStream in) throws IOException {
    return in == System.in
        || (in instanceof FileInputStream file && file.getFD() == FileDescriptor.in);
  }

  @SuppressWarnings("ReferenceEquality")
  private static Redirect redirect(OutputStream out, OutputStream system, FileDescriptor own)
      throws IOException {
    boolean isOwn = out == system || (out instanceof FileOutputStream file && file.getFD() == own);
    return isOwn ? Redirect.INHERIT : Redirect.PIPE;
  }

  private void copy(Redirect redirect, InputStream from, OutputStream to) {
    if (redirect.equals(Redirect.PIPE)) {
      Thread copier = new Thread(() -> transfer(from, to), "utilisp-command");
      copier.setDaemon(true);
      copier.start();
      copiers.add(copier);
    }
  }

  private static void transfer(InputStream from, OutputStream to) {
    try (from) {
      from.transferTo(to);
      to.flush();
    } catch (IOException _) {
      // The command finds its output closed, as it would a pipe.
    }
  }
}
