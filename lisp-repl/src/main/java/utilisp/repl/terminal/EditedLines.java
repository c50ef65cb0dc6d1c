package utilisp.repl.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOError;
import java.io.IOException;
import java.util.List;
import org.jline.reader.EndOfFileException;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Attributes;
import org.jline.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import utilisp.core.stream.LineSource;
import utilisp.core.stream.Streams;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Vm;
import utilisp.repl.ExitStatus;
import utilisp.repl.process.Signal;
import utilisp.repl.process.Signals;

/** Feeds {@code terminal-input} from the {@link LineEditor}. Making one is what loads JLine. */
final class EditedLines implements LineSource {
  private static final String HISTORY_FILE = ".utilisp_history";
  private static final String STOP = "TSTP";

  /** JLine installs no signal handlers here, so these are forwarded to it. */
  private static final List<Terminal.Signal> EDITORS_SIGNALS =
      List.of(Terminal.Signal.INT, Terminal.Signal.WINCH, Terminal.Signal.CONT);

  private final Vm vm;
  private final LastLine screen;
  private final LiveLisp lisp;
  private final Terminal terminal;
  private final LineEditor editor;

  private final Signals signals;

  /** The terminal's modes outside the editor. */
  private final Attributes cooked;

  private final String usualKeyModes;

  /** The Lisp's thread, while it waits in the editor. */
  private @Nullable Thread waiting;

  EditedLines(Vm vm, Tty tty, LastLine screen, boolean coloured) throws IOException {
    this.vm = vm;
    this.screen = screen;
    this.signals = tty.signals;
    this.lisp = new LiveLisp(vm);
    terminal = SystemTerminal.open();
    cooked = terminal.getAttributes();
    editor = new LineEditor(terminal, lisp, coloured, tty::hasInputWaiting);
    usualKeyModes = editor.keyModes(false);
    editor.setHistory(new HistoryFile(TerminalConsole.home(vm.host).resolve(HISTORY_FILE)));
    // The editor has its own handler while it reads; this one is for the rest of the time.
    terminal.handle(Terminal.Signal.INT, signal -> signals.receive(Signal.INT));
    for (Terminal.Signal signal : EDITORS_SIGNALS) {
      signals.natives.handle(signal.name(), () -> terminal.raise(signal));
    }
    signals.natives.handle(STOP, this::suspend);
    Runtime.getRuntime().addShutdownHook(new Thread(this::leaveEditor));
  }

  /** Ends a wait for a line, if the Lisp has yet to see an interrupt. From any thread. */
  synchronized void wake() {
    if (waiting != null && vm.safePoints.hasInterruptWaiting()) {
      waiting.interrupt();
    }
  }

  private synchronized void setWaiting(@Nullable Thread thread) {
    waiting = thread;
  }

  /** Gives the shell its terminal for the time of a Ctrl-Z. */
  private void suspend() {
    boolean editing = leaveEditor();
    signals.natives.raiseUnhandled(STOP);
    signals.natives.handle(STOP, this::suspend);
    if (editing) {
      editor.resume(); // No CONT comes if the process was not stopped, as without job control.
    }
  }

  /** Undoes the editor's modes while it is still waiting; false if it is not. */
  private synchronized boolean leaveEditor() {
    try {
      if (waiting != null) {
        // Not through JLine, whose own shutdown hook may have closed its writer.
        screen.write(usualKeyModes.getBytes(UTF_8));
        screen.take();
        terminal.setAttributes(cooked);
      }
    } catch (IOException | IOError | IllegalStateException _) {
      // The terminal has gone, or that hook has restored its modes.
    }
    return waiting != null;
  }

  int columns() {
    return terminal.getColumns();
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
    String line = null;
    boolean ended = false;
    boolean cancelled;
    try {
      setWaiting(Thread.currentThread());
      if (!vm.safePoints.hasInterruptWaiting()) {
        line = editor.read(joined ? question + prompt : prompt, top.awaitsForm());
      }
    } catch (UserInterruptException _) {
      // Handled below, once the thread's own flag is clear.
    } catch (EndOfFileException | IOError _) {
      ended = true;
    } finally {
      setWaiting(null);
      // JLine answers Ctrl-C by interrupting this thread, which would close its next file.
      cancelled = Thread.interrupted();
    }
    // A Ctrl-C just after Enter finds JLine still listening, and leaves only that flag.
    if (line != null && !cancelled) {
      return line;
    }
    vm.safePoints.checkInterrupt();
    if (ended) {
      return null;
    }
    Streams.of(vm).console().startLine();
    throw top.attention(ExitStatus.INTERRUPTED);
  }
}
