package utilisp.core.stream;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Word;

/** The functions that read and write bytes and lines, and tell the column. */
@Chapter("Streams")
public final class ByteBuiltins {
  public static final int LINE_LENGTH = 80;

  /** How far {@code tab} goes between two looks for an interrupt. */
  private static final int SPACES_AT_ONCE = 1 << 12;

  private ByteBuiltins() {}

  @Builtin(name = "tyi", args = "[stream]", help = "Consumes the next byte and returns its code.")
  public static int tyi(Vm vm, int stream) {
    return Word.fixnum(unexhausted(vm, stream).next());
  }

  @Builtin(name = "tyipeek", args = "[stream]", help = "The next byte's code, left unread.")
  public static int tyipeek(Vm vm, int stream) {
    return Word.fixnum(unexhausted(vm, stream).peek());
  }

  @Builtin(name = "readch", args = "[stream]", help = "The next byte, as an interned symbol.")
  public static int readch(Vm vm, int stream) {
    int name = Boxes.newString(vm.heap, new byte[] {(byte) unexhausted(vm, stream).next()});
    return vm.symbols.intern(name, vm.value(Known.OBVECTOR));
  }

  @Builtin(
      name = "readline",
      args = "[stream]",
      help = "The rest of the line as a string, without its newline.")
  public static int readline(Vm vm, int stream) {
    Input in = unexhausted(vm, stream);
    Bytes line = new Bytes(vm);
    for (int code = in.next(); code != '\n' && code != Input.END; code = in.next()) {
      if (code != '\r' || in.peek() != '\n') {
        line.write(code);
      }
    }
    return Boxes.newString(vm.heap, line.toArray());
  }

  @Builtin(name = "skipline", args = "[stream]", help = "Consumes the rest of the line.")
  public static int skipline(Vm vm, int stream) {
    if (!Streams.of(vm).input(stream).takeDroppedLine()) {
      unexhausted(vm, stream).skipLine();
    }
    return Word.NIL;
  }

  @Builtin(
      name = "current-line",
      args = "[stream]",
      help = "The whole line that is being read; consumes nothing.")
  public static int currentLine(Vm vm, int stream) {
    Input in = Streams.of(vm).input(stream);
    byte[] line = (in.column() == 0 ? unexhausted(vm, stream) : in).currentLine();
    return Boxes.newString(vm.heap, line);
  }

  @Builtin(
      name = "charleft",
      args = "[stream]",
      help = "The number of input bytes that are known to be waiting.")
  public static int charleft(Vm vm, int stream) {
    Input in = connection(vm, Streams.of(vm).orStandardInput(stream)).input;
    return Word.fixnum(in == null ? 0 : Math.min(in.waiting(), Word.MAX_FIXNUM));
  }

  @Builtin(name = "tyo", args = "char [stream]", help = "Writes one byte and returns its code.")
  public static int tyo(Vm vm, int character, int stream) {
    int code = vm.check.character(character);
    Output out = Streams.of(vm).output(stream);
    out.write(code);
    out.settle();
    return Word.fixnum(code);
  }

  @Builtin(name = "terpri", args = "[stream]", help = "Writes a newline.")
  public static int terpri(Vm vm, int stream) {
    tyo(vm, Word.fixnum('\n'), stream);
    return Word.NIL;
  }

  @Builtin(name = "flush", args = "[stream]", help = "Pushes out what the stream has buffered.")
  public static int flush(Vm vm, int stream) {
    Streams.of(vm).output(stream).flush();
    return Word.NIL;
  }

  @Builtin(
      name = "tab",
      args = "column [stream]",
      help = "Writes spaces up to the column, on a new line if this one is beyond it.")
  public static int tab(Vm vm, int column, int stream) {
    int target = vm.check.fixnum(column);
    Output out = Streams.of(vm).output(stream);
    while (target - (long) out.column() > SPACES_AT_ONCE) {
      out.tab(out.column() + SPACES_AT_ONCE);
      vm.safePoints.checkInterrupt();
    }
    out.tab(target);
    out.settle();
    return Word.NIL;
  }

  @Builtin(name = "cursor", args = "[stream]", help = "The column: bytes since the last newline.")
  public static int cursor(Vm vm, int stream) {
    return Boxes.newInteger(vm.heap, column(vm, stream));
  }

  @Builtin(name = "colleft", args = "[stream]", help = "The line length less the column.")
  public static int colleft(Vm vm, int stream) {
    return Boxes.newInteger(vm.heap, LINE_LENGTH - column(vm, stream));
  }

  @Builtin(name = "linelength", args = "[stream]", help = "Always 80; lines are never broken.")
  public static int linelength(Vm vm, int stream) {
    Streams.of(vm).connection(Streams.of(vm).orStandardOutput(stream));
    return Word.fixnum(LINE_LENGTH);
  }

  private static int column(Vm vm, int argument) {
    Streams streams = Streams.of(vm);
    Input in = connection(vm, streams.orStandardOutput(argument)).input;
    return in == null ? streams.output(argument).column() : in.column();
  }

  private static Connection connection(Vm vm, int stream) {
    Connection connection = Streams.of(vm).connection(stream);
    if (connection == null) {
      throw vm.errors.signal(Known.ERR_IO, stream, "the stream is not open");
    }
    return connection;
  }

  /** The reading side of a stream argument that has a byte left. */
  private static Input unexhausted(Vm vm, int stream) {
    Streams streams = Streams.of(vm);
    Input in = streams.input(stream);
    if (in.peek() == Input.END) {
      throw streams.endOfFile(streams.orStandardInput(stream));
    }
    return in;
  }
}
