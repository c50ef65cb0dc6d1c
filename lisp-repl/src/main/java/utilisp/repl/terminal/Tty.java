package utilisp.repl.terminal;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import utilisp.repl.process.Signals;

/** The process's own standard input and output, which may be a terminal, and its signals. */
public final class Tty {
  public final InputStream in = new FileInputStream(FileDescriptor.in);
  public final OutputStream out;

  /** Null unless both input and output are a terminal. */
  final @Nullable LastLine screen;

  public final Signals signals = new Signals();

  public Tty() {
    OutputStream raw = new FileOutputStream(FileDescriptor.out);
    LastLine watched = isTerminal() ? new LastLine(raw) : null;
    screen = watched;
    out = watched == null ? raw : watched;
  }

  @SuppressWarnings("SystemConsoleNull") // The JDK's plain console is null without a terminal.
  private static boolean isTerminal() {
    java.io.Console console = System.console();
    return console != null && console.isTerminal();
  }

  /** Whether both input and output are a terminal. */
  public boolean isScreen() {
    return screen != null;
  }

  boolean hasInputWaiting() {
    try {
      return in.available() > 0;
    } catch (IOException _) {
      return false;
    }
  }
}
