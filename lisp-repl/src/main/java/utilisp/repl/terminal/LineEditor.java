package utilisp.repl.terminal;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jline.keymap.KeyMap;
import org.jline.reader.Binding;
import org.jline.reader.LineReader;
import org.jline.reader.Reference;
import org.jline.reader.Widget;
import org.jline.reader.impl.DefaultHighlighter;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.terminal.Attributes;
import org.jline.terminal.Attributes.LocalFlag;
import org.jline.terminal.Terminal;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStyle;
import org.jline.utils.Curses;
import org.jline.utils.InfoCmp.Capability;
import org.jspecify.annotations.Nullable;
import utilisp.core.token.LispText;
import utilisp.core.token.Token;

/** JLine's line editor, taught Lisp. */
final class LineEditor extends LineReaderImpl {
  private static final int TAB_COLUMNS = 8;

  /** From this length on a paste is drawn once, at its end, rather than at each character. */
  private static final int LONG_PASTE = 200;

  private final LiveLisp lisp;
  private final boolean coloured;

  /** Whether more input is waiting already: then it is being pasted, and is to be left as it is. */
  private final BooleanSupplier pasting;

  /** Otherwise a program is reading a line, which need not be Lisp. */
  private boolean readingForms;

  private boolean finishing;

  /** The terminal's modes while a line is read; null before the first. */
  private volatile @Nullable Attributes editingModes;

  LineEditor(Terminal terminal, LiveLisp lisp, boolean coloured, BooleanSupplier pasting)
      throws IOException {
    super(terminal, "utilisp");
    this.lisp = lisp;
    this.coloured = coloured;
    this.pasting = pasting;
    Completion completion = new Completion(lisp);
    setParser(completion);
    setCompleter(completion);
    setHighlighter(new Painter());
    setOpt(Option.DISABLE_EVENT_EXPANSION);
    unsetOpt(Option.HISTORY_IGNORE_SPACE);
    unsetOpt(Option.HISTORY_REDUCE_BLANKS);
    unsetOpt(Option.COMPLETE_MATCHER_TYPO);
    setVariable(HISTORY_SIZE, HistoryFile.MOST_ENTRIES);
    setVariable(SECONDARY_PROMPT_PATTERN, "%P ");
    setVariable(LineReader.TAB_WIDTH, TAB_COLUMNS);
    getWidgets().put(CALLBACK_INIT, this::keepSignalKeys);
    KeyMap<Binding> keys = Objects.requireNonNull(getKeyMaps().get(MAIN));
    keys.bind((Widget) this::enter, "\r", "\n");
    keys.bind((Widget) this::newLine, KeyMap.alt('\r'), KeyMap.alt('\n'));
    keys.bind((Widget) this::tab, "\t");
    // JLine's own bindings of these move the cursor to a partner found without Lisp's syntax.
    keys.bind(new Reference(SELF_INSERT), ")", "]", "}");
  }

  String read(String prompt, boolean forms) {
    readingForms = forms;
    finishing = false;
    setVariable(DISABLE_HISTORY, !forms);
    return readLine(prompt.replace("%", "%%"));
  }

  /** What has the terminal report its keypad and its pastes as the editor wants, or as usual. */
  String keyModes(boolean editing) {
    Capability keypad = editing ? Capability.keypad_xmit : Capability.keypad_local;
    String sequence = terminal.getStringCapability(keypad);
    return (sequence == null ? "" : Curses.tputs(sequence))
        + (editing ? BRACKETED_PASTE_ON : BRACKETED_PASTE_OFF);
  }

  /**
   * Takes the terminal back from the shell, and draws the line again. It may come twice for one
   * stop, and late: a line that has been finished meanwhile is left alone.
   */
  void resume() {
    lock.lock();
    try {
      Attributes modes = editingModes;
      if (reading && modes != null) {
        terminal.setAttributes(modes);
        terminal.writer().write(keyModes(true));
        size = terminal.getBufferSize();
        display.resize(size);
        redrawLine();
        redisplay();
      }
    } finally {
      lock.unlock();
    }
  }

  /** JLine's raw mode makes plain keys of Ctrl-Z and its kin, and loses a Ctrl-C after Enter. */
  private boolean keepSignalKeys() {
    Attributes modes = terminal.getAttributes();
    modes.setLocalFlag(LocalFlag.ISIG, true);
    terminal.setAttributes(modes);
    editingModes = modes;
    return true;
  }

  /** JLine's own answer to CONT enters its raw mode again, in which a Ctrl-Z would be lost. */
  @Override
  protected void handleSignal(Terminal.Signal signal) {
    if (signal == Terminal.Signal.CONT) {
      resume();
    } else {
      super.handleSignal(signal);
    }
  }

  private boolean enter() {
    if (readingForms && !lisp.divide(buf.toString()).isComplete()) {
      return newLine();
    }
    return acceptLine();
  }

  private boolean newLine() {
    int indent = pasting.getAsBoolean() ? 0 : Indentation.after(lisp.divide(buf.upToCursor()));
    buf.write("\n" + " ".repeat(indent));
    return true;
  }

  private boolean tab() {
    String before = buf.upToCursor();
    int lineStart = before.lastIndexOf('\n') + 1;
    LispText above = lisp.divide(before.substring(0, lineStart));
    boolean inMargin = before.substring(lineStart).isBlank();
    if (!readingForms || pasting.getAsBoolean() || (inMargin && above.endsInsideToken())) {
      buf.write("\t");
    } else if (inMargin) {
      buf.backspace(before.length() - lineStart);
      while (buf.currChar() == ' ' || buf.currChar() == '\t') {
        buf.delete();
      }
      buf.write(" ".repeat(Indentation.after(above)));
    } else {
      return completeWord();
    }
    return true;
  }

  @Override
  protected AttributedStyle getCompletionStyle(String name, String usual) {
    boolean allowed = coloured || usual.equals(DEFAULT_COMPLETION_STYLE_SELECTION);
    return allowed ? super.getCompletionStyle(name, usual) : AttributedStyle.DEFAULT;
  }

  @Override
  protected void doCleanup(boolean newline) {
    finishing = true;
    super.doCleanup(newline);
  }

  /** Shows the argument list below the text, unless a list of completions is there. */
  @Override
  protected void redisplay(boolean flush) {
    if (!finishing && buf.length() > LONG_PASTE && pasting.getAsBoolean()) {
      return;
    }
    String usage = post == null && readingForms && !finishing ? usageAtCursor() : null;
    if (usage == null) {
      super.redisplay(flush);
      return;
    }
    AttributedStyle style = coloured ? AttributedStyle.DEFAULT.faint() : AttributedStyle.DEFAULT;
    int room = TerminalConsole.usableWidth(size.getColumns()) - 1;
    post = () -> new AttributedString("  " + usage, style).columnSubSequence(0, room);
    try {
      super.redisplay(flush);
    } finally {
      post = null;
    }
  }

  private @Nullable String usageAtCursor() {
    if (pasting.getAsBoolean()) {
      return null;
    }
    LispText before = lisp.divide(buf.upToCursor());
    for (Token open = before.innermostOpen(); open != null; open = open.parent) {
      List<Token> elements = before.elements(open);
      Token head = elements.isEmpty() ? null : elements.get(0);
      if (head != null && head.type == Token.Type.ATOM && head != before.tokenAtEnd()) {
        String usage = lisp.vocabulary().usage(before.textOf(head));
        if (usage != null) {
          return usage;
        }
      }
    }
    return null;
  }

  private final class Painter extends DefaultHighlighter {
    private final Colours colours = new Colours(lisp);

    @Override
    public AttributedString highlight(LineReader reader, String text) {
      if (getSearchTerm() != null) {
        return super.highlight(reader, text);
      }
      int cursor = finishing ? Colours.NO_CURSOR : buf.upToCursor().length();
      return colours.paint(text, cursor, coloured && readingForms);
    }
  }
}
