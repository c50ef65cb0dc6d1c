package utilisp.repl.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.stream.Output;
import utilisp.core.stream.Streams;
import utilisp.core.toplevel.Console;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Host;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;
import utilisp.gc.Word;
import utilisp.gc.verify.BrokenHeapException;
import utilisp.repl.Complaints;
import utilisp.repl.ExitStatus;
import utilisp.repl.process.Signals;

/** The loops' view of the process's terminal. The editor is loaded only when a loop needs it. */
public final class TerminalConsole implements Console, Signals.Listener {
  private static final int LEAST_WIDTH = 10;

  /** More than this of one value would scroll the session away. */
  private static final int MOST_BYTES_SHOWN = 20_000;

  private static final String FAINT = "\033[2m";
  private static final String PLAIN = "\033[0m";

  private final Vm vm;
  private final Tty tty;
  private final Streams streams;
  private volatile @Nullable EditedLines editor;
  private volatile boolean opened;
  private boolean explainedAbbreviation;

  public TerminalConsole(Vm vm, Tty tty) {
    this.vm = vm;
    this.tty = tty;
    this.streams = Streams.of(vm);
  }

  /** The user's folder, as a shell has it. */
  public static Path home(Host host) {
    String home = host.getenv("HOME");
    return Path.of(home == null || home.isEmpty() ? System.getProperty("user.home") : home);
  }

  /** A terminal that does not know its size says 0. */
  static int usableWidth(int columns) {
    return columns < LEAST_WIDTH ? SystemTerminal.USUAL_COLUMNS : columns;
  }

  /** Connects the Lisp to the process's terminal, if there is one, and to its signals. */
  public void install() {
    TopLevel.of(vm).setConsole(this);
    streams.terminal().setInteractive(tty.screen != null);
    tty.signals.connect(vm, this);
  }

  @Override
  public boolean open() {
    LastLine screen = tty.screen;
    if (screen != null && !opened) {
      opened = true;
      if (!isDumb()) {
        startEditor(screen);
      }
    }
    return opened;
  }

  private void startEditor(LastLine screen) {
    try {
      editor = new EditedLines(vm, tty, screen, isColoured());
      streams.terminal().setLineSource(editor);
    } catch (IOException | IllegalStateException e) {
      note("no line editing on this terminal: " + e.getMessage());
    }
  }

  public void greet() {
    CollectorPlan kind = vm.heap.monitor.collector();
    writeLine(
        TopLevel.VERSION
            + " ("
            + kind.heapName()
            + " heap, "
            + kind.collectorName()
            + " collector)");
    note("(help) says where to begin; Ctrl-D or (quit) leaves");
  }

  @Override
  public void show(int value) {
    if (Printer.hasHooks(vm)) {
      startLine();
      Printer.print(vm, value, Word.ABSENT);
      return;
    }
    int width = usableWidth(editor == null ? 0 : editor.columns());
    String text = Printer.layout(vm, value, width, Limits.current(vm, MOST_BYTES_SHOWN));
    writeLine(text);
    if (text.endsWith("...") && text.getBytes(UTF_8).length >= MOST_BYTES_SHOWN / 2) {
      note("cut short; (print ?) goes on to the end, or until Ctrl-C");
    } else if (!explainedAbbreviation && text.contains(" ???)")) {
      explainedAbbreviation = true;
      note("abbreviated; (setq printlength 0 printlevel 0) shows lists whole");
    }
  }

  @Override
  public void note(String remark) {
    writeLine(isColoured() ? FAINT + "; " + remark + PLAIN : "; " + remark);
  }

  @Override
  public void reportBug(RuntimeException bug) {
    if (bug instanceof BrokenHeapException) {
      throw bug;
    }
    if (tty.signals.isDying()) {
      tty.signals.exit(ExitStatus.INTERNAL); // No bug: a signal has closed the editor's terminal.
    }
    streams.flushAll();
    Complaints.report(vm.host, bug);
  }

  @Override
  public boolean isAttended() {
    return opened;
  }

  @Override
  public void wake() {
    EditedLines lines = editor;
    if (lines != null) {
      lines.wake();
    }
  }

  @Override
  public Unwind attention() {
    if (opened) {
      startLine();
    }
    return TopLevel.of(vm).attention(ExitStatus.INTERRUPTED);
  }

  private void writeLine(String text) {
    startLine();
    Output out = streams.console();
    out.write(text + "\n");
    out.settle();
  }

  private void startLine() {
    if (streams.console().column() != 0) {
      streams.console().write("\n");
    }
  }

  /** As in Emacs, which does its own editing. Windows sets no TERM. */
  private boolean isDumb() {
    String type = vm.host.getenv("TERM");
    if (type == null) {
      return !System.getProperty("os.name").startsWith("Windows");
    }
    return type.isEmpty()
        || type.startsWith("dumb")
        || type.equals("emacs")
        || type.equals("unknown");
  }

  private boolean isColoured() {
    return !isDumb() && vm.host.showsColour();
  }
}
