package utilisp.repl.test;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Host;

/**
 * Standard output, which the tests and the runner share. The runner's text starts on a new line. On
 * a terminal a line of progress stands below it all, and makes way for whatever is written.
 */
final class Transcript {
  private static final long PROGRESS_DELAY_MILLIS = 500;
  private static final long PROGRESS_PERIOD_MILLIS = 100;

  private static final String ERASE_LINE = "\r\033[K";

  /** A line that wrapped could not be erased. */
  private static final String WRAP_OFF = "\033[?7l";

  private static final String WRAP_ON = "\033[?7h";
  private static final String RED = "\033[31m";
  private static final String GREEN = "\033[32m";
  private static final String PLAIN = "\033[m";

  private final Host host;
  private @Nullable ScheduledExecutorService ticker;
  private String shownProgress = "";
  private boolean inLine;
  private boolean broken;

  Transcript(Host host) {
    this.host = host;
  }

  /** Writes whole lines. */
  synchronized void say(String lines) {
    if (!lines.isEmpty()) {
      passOn(((inLine ? "\n" : "") + lines).getBytes(UTF_8));
    }
  }

  /** Writes at least one byte of a program's output. */
  synchronized void passOn(byte[] bytes) {
    clearProgress();
    inLine = bytes[bytes.length - 1] != '\n';
    broken |= !write(host.out, bytes);
  }

  /** The same for its standard error, which may be on the same screen. */
  synchronized void passOnError(byte[] bytes) {
    clearProgress();
    write(host.err, bytes);
  }

  /** Whether output has been lost, as it is when the reader of a pipe has gone. */
  synchronized boolean isBroken() {
    return broken;
  }

  String inRed(String text) {
    return host.showsColour() ? RED + text + PLAIN : text;
  }

  String inGreen(String text) {
    return host.showsColour() ? GREEN + text + PLAIN : text;
  }

  /** On a terminal, keeps showing this line once the run has lasted a while. */
  @SuppressWarnings("FutureReturnValueIgnored") // Shutting the executor down ends the task.
  synchronized void showProgress(Supplier<String> line) {
    if (host.isTerminal && !"dumb".equals(host.getenv("TERM"))) {
      ticker = Executors.newSingleThreadScheduledExecutor();
      ticker.scheduleWithFixedDelay(
          () -> drawProgress(line.get()),
          PROGRESS_DELAY_MILLIS,
          PROGRESS_PERIOD_MILLIS,
          TimeUnit.MILLISECONDS);
    }
  }

  synchronized void hideProgress() {
    if (ticker != null) {
      ticker.shutdown();
      ticker = null;
    }
    clearProgress();
  }

  /** Erases the line of progress until it is next drawn. */
  synchronized void clearProgress() {
    if (!shownProgress.isEmpty()) {
      shownProgress = "";
      write(host.out, ERASE_LINE.getBytes(UTF_8));
    }
  }

  /** A line that a test has left unfinished must not be overwritten. */
  private synchronized void drawProgress(String line) {
    if (ticker != null && !inLine && !line.equals(shownProgress)) {
      shownProgress = line;
      String printable = line.replaceAll("\\p{Cntrl}", " ");
      write(host.out, (ERASE_LINE + WRAP_OFF + printable + WRAP_ON).getBytes(UTF_8));
    }
  }

  private static boolean write(OutputStream stream, byte[] bytes) {
    try {
      stream.write(bytes);
      stream.flush();
      return true;
    } catch (IOException _) {
      return false;
    }
  }
}
