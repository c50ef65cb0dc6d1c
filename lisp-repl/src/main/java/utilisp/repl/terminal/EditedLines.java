package utilisp.repl.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOError;
import java.io.IOException;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;
import utilisp.core.stream.LineSource;
import utilisp.core.stream.Streams;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Vm;
import utilisp.repl.ExitStatus;

/** Feeds {@code terminal-input} from the {@link LineEditor}. Making one is what loads JLine. */
final class EditedLines implements LineSource {
  private static final String HISTORY_FILE = ".utilisp_history";
  private static final int USUAL_HEIGHT = 24;

  /** Held, so that its level lasts: JLine logs a stack trace when it cannot save the history. */
  private final Logger log = Logger.getLogger("org.jline");

  private final Vm vm;
  private final LastLine screen;
  private final LiveLisp lisp;
  private final Terminal terminal;
  private final LineEditor editor;

  EditedLines(Vm vm, Tty tty, LastLine screen, boolean coloured) throws IOException {
    this.vm = vm;
    this.screen = screen;
    this.lisp = new LiveLisp(vm);
    log.setLevel(Level.OFF);
    terminal =
        TerminalBuilder.builder().system(true).dumb(false).ffm(false).encoding(UTF_8).build();
    if (terminal.getWidth() == 0 || terminal.getHeight() == 0) {
      // A pseudo-terminal that nobody has sized, on which JLine would show nothing.
      terminal.setSize(new Size(TerminalConsole.usableWidth(terminal.getWidth()), USUAL_HEIGHT));
    }
    // The editor has its own handler while it reads; this one is for the rest of the time.
    terminal.handle(Terminal.Signal.INT, signal -> tty.interrupt());
    editor = new LineEditor(terminal, lisp, coloured, tty::hasInputWaiting);
    editor.setVariable(
        LineReader.HISTORY_FILE, TerminalConsole.home(vm.host).resolve(HISTORY_FILE));
  }

  int columns() {
    return terminal.getWidth();
  }

  @Override
  public @Nullable String readLine(String prompt) {
    TopLevel top = TopLevel.of(vm);
    lisp.refresh();
    String question = screen.take();
    boolean joined =
        !top.awaitsForm() && Indentation.width(question) < TerminalConsole.usableWidth(columns());
    if (!question.isEmpty()) {
      terminal.writer().print(joined ? "\r" : "\n");
    }
    try {
      return editor.read(joined ? question + prompt : prompt, top.awaitsForm());
    } catch (UserInterruptException e) {
      // Handled below, once the thread's own flag is clear.
    } catch (EndOfFileException | IOError e) {
      return null;
    } finally {
      // JLine answers Ctrl-C by interrupting this thread, which would close its next file.
      Thread.interrupted();
    }
    Streams.of(vm).console().startLine();
    throw top.attention(ExitStatus.INTERRUPTED);
  }
}
