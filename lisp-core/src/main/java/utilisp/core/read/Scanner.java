package utilisp.core.read;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import utilisp.core.source.SourceText;
import utilisp.core.stream.Bytes;
import utilisp.core.stream.Input;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Known;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Root;
import utilisp.gc.Word;

/**
 * A stream's bytes as the current read table sees them: blanks, comments, tokens and strings.
 * Nothing here allocates in the heap.
 */
final class Scanner {
  private static final int FORM_FEED = '\f';
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf};
  private static final byte[] SHEBANG = {'#', '!'};

  /** The bytes of the latest token or string. */
  final Bytes text;

  /** Gets a copy of what is read, if the input's text is not kept anywhere else. */
  @Nullable SourceText transcript;

  private final Vm vm;
  private final Root stream;
  private final boolean brackets;
  private Input in;

  /** Where the outermost form began. */
  private int formLine;

  /** With {@code brackets}, square brackets open and close lists whatever the table says. */
  Scanner(Vm vm, Root stream, boolean brackets) {
    this.vm = vm;
    this.stream = stream;
    this.brackets = brackets;
    this.text = new Bytes(vm);
    this.in = Streams.of(vm).input(stream.get());
    this.formLine = in.line();
    Syntax.checkTable(vm, vm.value(Known.READTABLE));
  }

  /** Follows a call into Lisp, which may have closed the stream or changed the table. */
  void resume() {
    in = Streams.of(vm).input(stream.get());
    Syntax.checkTable(vm, vm.value(Known.READTABLE));
  }

  int peek() {
    return in.peek();
  }

  int next() {
    if (transcript != null && in.peek() != Input.END) {
      transcript.transcribe(in.line(), in.column(), in.peek());
    }
    return in.next();
  }

  Input input() {
    return in;
  }

  void skipLine() {
    in.skipLine();
  }

  int line() {
    return in.line();
  }

  SourcePlace place(int line) {
    return new SourcePlace(in.name(), line);
  }

  boolean isBracket(int code) {
    return brackets && (code == '[' || code == ']');
  }

  int bits(int code) {
    if (isBracket(code)) {
      return Syntax.standard(code == '[' ? '(' : ')');
    }
    int table = vm.heap.value(vm.symbol(Known.READTABLE));
    int entry = vm.heap.element(table, code);
    if (!Word.isFixnum(entry)) {
      // The line goes, or a top level would meet the same byte for ever.
      in.skipLine();
      throw vm.errors.signal(
          Known.ERR_ARGUMENT_TYPE, table, "element " + code + " of readtable is not a fixnum");
    }
    return Word.fixnumValue(entry);
  }

  /** Whether a byte has any of the bits; the end of input has none. */
  boolean has(int code, int mask) {
    return code != Input.END && (bits(code) & mask) != 0;
  }

  /** Skips comments and the bytes that have any of these bits; returns the next byte, unread. */
  int skip(int mask) {
    vm.safePoints.checkInterrupt();
    for (int code = in.peek(); code != Input.END; code = in.peek()) {
      int bits = bits(code);
      if ((bits & Syntax.BLANK) == 0 && (bits & Syntax.COMMENT) != 0) {
        in.skipLine();
      } else if ((bits & mask) != 0) {
        next();
      } else {
        return code;
      }
    }
    return Input.END;
  }

  /** Skips to where an outermost form begins; false at the end of input. */
  boolean skipToForm() {
    boolean found = skip(Syntax.BLANK | Syntax.CLOSE) != Input.END;
    formLine = in.line();
    if (!found) {
      in.acknowledgeEnd();
    }
    return found;
  }

  /** The same between a program's forms, where page breaks and a file's preamble mean nothing. */
  boolean skipToTopLevelForm() {
    if (in.line() == 1 && in.column() == 0) {
      skipPreamble();
    }
    while (skipToForm()) {
      if (in.peek() != FORM_FEED || bits(FORM_FEED) != Syntax.ORDINARY) {
        return true;
      }
      next();
    }
    return false;
  }

  private void skipPreamble() {
    if (lineStartsWith(BYTE_ORDER_MARK)) {
      while (in.column() < BYTE_ORDER_MARK.length) {
        next();
      }
    }
    if (lineStartsWith(SHEBANG)) {
      in.skipLine();
    }
  }

  private boolean lineStartsWith(byte[] prefix) {
    if (in.peek() != Byte.toUnsignedInt(prefix[0])) {
      return false;
    }
    byte[] line = in.currentLine();
    int end = Math.min(line.length, in.column() + prefix.length);
    return Arrays.equals(line, in.column(), end, prefix, 0, prefix.length);
  }

  /** Reads a token into {@link #text}; returns whether it had an escape. */
  boolean scanToken() {
    text.clear();
    boolean escaped = false;
    // The first byte is taken whatever its bits, so that no table can keep the reader in place.
    do {
      int code = next();
      if (has(code, Syntax.ESCAPE)) {
        escaped = true;
        code = next();
        if (code == Input.END) {
          throw unfinished();
        }
      }
      text.write(code);
    } while (!atTokenEnd());
    return escaped;
  }

  boolean atTokenEnd() {
    int code = in.peek();
    return code == Input.END || has(code, Syntax.ENDS_TOKEN);
  }

  /** Reads a string, from its opening quote on, into {@link #text}. */
  void scanString() {
    int line = in.line();
    next();
    text.clear();
    while (true) {
      int code = next();
      if (code == Input.END) {
        throw unfinished("string", line);
      }
      if (has(code, Syntax.STRING_QUOTE)) {
        if (!has(in.peek(), Syntax.STRING_QUOTE)) {
          return;
        }
        code = next();
      }
      text.write(code);
    }
  }

  Unwind unfinished() {
    return unfinished("form", formLine);
  }

  private Unwind unfinished(String what, int line) {
    in.acknowledgeEnd();
    return vm.errors.signal(
        Known.ERR_READ,
        stream.get(),
        "the input ends inside the " + what + " that begins at " + place(line));
  }

  Unwind malformed(String problem) {
    return vm.errors.signal(Known.ERR_READ, stream.get(), problem + " at " + place(in.line()));
  }
}
