package utilisp.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.pty4j.PtyProcess;
import com.pty4j.PtyProcessBuilder;
import com.pty4j.WinSize;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** The command in a process of its own, on a pseudo-terminal, as a person would use it. */
final class Pty implements AutoCloseable {
  static final String CTRL_C = "\003";
  static final String CTRL_D = "\004";
  static final int COLUMNS = 60;

  private static final int ROWS = 24;
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(60);
  private static final Pattern CONTROLS = Pattern.compile("\033(\\[[0-9;?]*[A-Za-z]|[=>]|\\(B)|\r");

  private final PtyProcess process;
  private final StringBuilder raw = new StringBuilder();
  private int seen;

  Pty(Path home, Map<String, String> variables, String... arguments) throws IOException {
    this(COLUMNS, home, variables, arguments);
  }

  Pty(int columns, Path home, Map<String, String> variables, String... arguments)
      throws IOException {
    this(columns, "exec \"$@\"", home, variables, arguments);
  }

  /**
   * With 0 columns, the terminal has no size. The shell script gets the command as {@code "$@"}.
   */
  Pty(int columns, String script, Path home, Map<String, String> variables, String... arguments)
      throws IOException {
    List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", script, "sh"));
    command.addAll(Outcome.javaCommand());
    command.addAll(List.of(arguments));
    Map<String, String> environment = new HashMap<>();
    environment.putAll(Map.of("HOME", home.toString(), "TERM", "xterm", "LC_ALL", "C.UTF-8"));
    environment.put("PATH", System.getenv("PATH"));
    environment.putAll(variables);
    process =
        new PtyProcessBuilder(command.toArray(new String[0]))
            .setEnvironment(environment)
            .setDirectory(home.toString())
            .setInitialColumns(columns)
            .setInitialRows(columns == 0 ? 0 : ROWS)
            .start();
    Thread reader = new Thread(this::collect);
    reader.setDaemon(true);
    reader.start();
  }

  private void collect() {
    char[] chunk = new char[1 << 13];
    try (InputStreamReader in = new InputStreamReader(process.getInputStream(), UTF_8)) {
      for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
        append(chunk, count);
      }
    } catch (IOException _) {
      // The process has ended; a test that wanted more says so.
    }
  }

  private synchronized void append(char[] chunk, int count) {
    raw.append(chunk, 0, count);
    notifyAll();
  }

  /** All that was written so far, with its escape sequences. */
  synchronized String raw() {
    return raw.toString();
  }

  Pty type(String keys) throws IOException {
    process.getOutputStream().write(keys.getBytes(UTF_8));
    process.getOutputStream().flush();
    return this;
  }

  void resize(int columns) {
    process.setWinSize(new WinSize(columns, ROWS));
  }

  /** Waits for each text in turn, after all that was awaited before. */
  Pty expect(String... texts) throws InterruptedException {
    for (String text : texts) {
      until(text);
    }
    return this;
  }

  /** Waits for a text, and returns what came before it, without escape sequences. */
  synchronized String until(String text) throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    while (true) {
      String plain = CONTROLS.matcher(raw).replaceAll("");
      int found = plain.indexOf(text, seen);
      if (found >= 0) {
        String before = plain.substring(seen, found);
        seen = found + text.length();
        return before;
      }
      if (System.nanoTime() - deadline > 0) {
        throw new AssertionError(
            "no '" + text + "' in: " + plain.substring(Math.max(seen, plain.length() - 2000)));
      }
      wait(100);
    }
  }

  int status() throws InterruptedException {
    assertThat(process.waitFor(PATIENCE_NANOS, TimeUnit.NANOSECONDS)).as(raw()).isTrue();
    return process.exitValue();
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
