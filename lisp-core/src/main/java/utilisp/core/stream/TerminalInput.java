package utilisp.core.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Word;

/**
 * The host's standard input. All streams on it share this, and closing them loses nothing.
 *
 * <p>A program gets its bytes as they are. Between {@link #beginForm} and {@link #endForm} they are
 * source text, which may have the line ends and the marks that a source file may.
 */
public final class TerminalInput extends BufferedInput {
  private static final int[] BYTE_ORDER_MARK = {0xef, 0xbb, 0xbf};

  private final InterruptibleInput feed;
  private @Nullable LineSource lineSource;
  private boolean interactive;

  /** Null unless a top level is reading a form. */
  private @Nullable LexicalState source;

  /** Whether any of that form has been consumed. */
  private boolean insideForm;

  /** How much the console had been given when the latest prompt was written. */
  private long totalAtPrompt = -1;

  /** Set if the input has begun as source text in UTF-16 or UTF-32. */
  private @Nullable Transcoder transcoder;

  private boolean begun;
  private boolean hasLineFeeds;

  /** Whether a carriage return has ended a line of source text. */
  private boolean hasReturns;

  /** Whether that was the last byte consumed, so that a line feed may yet belong to it. */
  private boolean afterReturn;

  /** Whether the last that was consumed is what {@link #endForm} has dropped. */
  private boolean droppedLine;

  TerminalInput(Vm vm) {
    super(vm, "<stdin>", new byte[1], 0);
    this.feed = new InterruptibleInput(vm, vm.host.in, true);
  }

  public void setLineSource(@Nullable LineSource lineSource) {
    this.lineSource = lineSource;
  }

  /** Says that the host's stream is a real terminal, which gets a prompt for each line. */
  public void setInteractive(boolean interactive) {
    this.interactive = interactive;
  }

  /** Drops what has been taken from the terminal but not yet read. */
  public void discardPending() {
    while (waiting() > 0) {
      consume(super.peek());
    }
  }

  /**
   * For a host whose stream is about to lead elsewhere: takes back the bytes that have been fetched
   * but not read, and gives up a read that is still waiting.
   */
  public byte[] takeUnread() {
    feed.abandon();
    byte[] bytes = new byte[waiting()];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) peekAhead(i);
    }
    skip(bytes.length);
    return bytes;
  }

  /** Says that a top level is about to look for its next form. */
  public void beginForm() {
    source = LexicalState.CODE;
    insideForm = false;
  }

  /**
   * Says that the top level has its form. If that was typed, the Enter that sent it is dropped, so
   * that a program's own read waits for a new line.
   */
  public void endForm() {
    source = null;
    if (!interactive || column() == 0) {
      return;
    }
    int ahead = 0;
    while (ahead < waiting() && (peekAhead(ahead) == ' ' || peekAhead(ahead) == '\t')) {
      ahead++;
    }
    if (ahead < waiting() && (peekAhead(ahead) == '\n' || peekAhead(ahead) == ';')) {
      skipLine();
      droppedLine = true;
    }
  }

  /** A program that skips the rest of the typed form's line itself must not lose the next one. */
  @Override
  boolean takeDroppedLine() {
    boolean dropped = droppedLine;
    droppedLine = false;
    return dropped;
  }

  @Override
  public int peek() {
    if (afterReturn) {
      if (super.peek() == '\n') {
        super.advance();
      }
      afterReturn = false;
    }
    if (source == LexicalState.CODE) {
      skipMarks();
    }
    int code = super.peek();
    return code == '\r' && returnEndsLine() ? '\n' : code;
  }

  @Override
  void advance() {
    droppedLine = false;
    int code = super.peek();
    if (code == '\r' && returnEndsLine()) {
      hasReturns = true;
      afterReturn = true;
      code = '\n';
    }
    if (source != null) {
      source = source.after(code);
      insideForm |= source != LexicalState.COMMENT && code > ' ';
    }
    super.advance();
  }

  @Override
  boolean endsLine(int code) {
    return code == '\n' || (code == '\r' && !hasLineFeeds && (hasReturns || source != null));
  }

  /** Only inside a string does this look ahead, where the reader must wait for more anyway. */
  private boolean returnEndsLine() {
    if (source == null) {
      return endsLine('\r');
    }
    return !source.isQuoted() || peekAhead(1) == '\n' || !hasLineFeeds;
  }

  private void skipMarks() {
    while (isAtByteOrderMark()) {
      skip(BYTE_ORDER_MARK.length);
    }
    int marks = 0;
    while (peekAhead(marks) == LexicalState.DOS_END_MARK) {
      marks++;
    }
    if (marks > 0 && peekAhead(marks) == END) {
      skip(marks);
    }
  }

  private boolean isAtByteOrderMark() {
    for (int i = 0; i < BYTE_ORDER_MARK.length; i++) {
      if (peekAhead(i) != BYTE_ORDER_MARK[i]) {
        return false;
      }
    }
    return true;
  }

  private void skip(int count) {
    for (int i = 0; i < count; i++) {
      super.advance();
    }
  }

  @Override
  byte[] fetch() {
    Streams streams = Streams.of(vm);
    if (lineSource == null && interactive && !wouldRepeatPrompt(streams)) {
      streams.console().write(prompt());
      totalAtPrompt = streams.console.total();
    }
    streams.flushAll();
    byte[] bytes = lineSource == null ? fetchDecoded() : fetchLine(lineSource);
    if (interactive || lineSource != null) {
      streams.console().startLine();
    }
    for (int i = 0; i < bytes.length && !hasLineFeeds; i++) {
      hasLineFeeds = bytes[i] == '\n';
    }
    return bytes;
  }

  /** Emacs does not echo the lines of a region that it sends, so their prompts would form a row. */
  private boolean wouldRepeatPrompt(Streams streams) {
    return streams.console.total() == totalAtPrompt
        && vm.host.getenv("INSIDE_EMACS") != null
        && ((source != null && insideForm) || feed.hasBytesReady());
  }

  private byte[] fetchLine(LineSource lines) {
    String line = lines.readLine(prompt());
    return line == null ? new byte[0] : (line + "\n").getBytes(UTF_8);
  }

  private byte[] fetchDecoded() {
    byte[] bytes = fetchFromHost();
    String shown = begun || source == null ? null : Encodings.shownBy(bytes);
    begun = true;
    if (shown != null && !shown.equals(UTF_8.name())) {
      transcoder = new Transcoder(Charset.forName(shown));
    }
    for (; transcoder != null && bytes.length > 0; bytes = fetchFromHost()) {
      String text = transcoder.decode(bytes, 0, bytes.length);
      if (!text.isEmpty()) {
        return text.getBytes(UTF_8);
      }
    }
    return bytes;
  }

  private byte[] fetchFromHost() {
    try {
      return feed.fetch();
    } catch (IOException _) {
      return new byte[0]; // A terminal that has hung up, or an input that was never open.
    }
  }

  private String prompt() {
    int prompt = vm.heap.value(vm.symbol(Known.PROMPT));
    boolean isText =
        prompt != Word.UNBOUND
            && prompt != Word.NIL
            && (vm.heap.isString(prompt) || vm.heap.isSymbol(prompt));
    return isText ? Boxes.text(vm.heap, vm.check.str(prompt)) : "";
  }
}
