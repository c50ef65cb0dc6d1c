package utilisp.core.stream;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Format;
import utilisp.gc.Word;

/** The functions that make, open, close and describe streams. */
@Chapter("Streams")
public final class StreamBuiltins {
  private static final int LAST_DESCRIPTOR = 2;

  private StreamBuiltins() {}

  @Builtin(
      name = "stream",
      args = "name",
      help = "A closed stream for the file, or for descriptor 0, 1 or 2.")
  public static int stream(Vm vm, int name) {
    boolean isDescriptor = Word.isFixnum(name) && vm.check.count(name) <= LAST_DESCRIPTOR;
    return Medium.FILE.newStream(vm.heap, isDescriptor ? name : vm.check.str(name));
  }

  @Builtin(name = "string-stream", args = "str", help = "A closed stream on that very string.")
  public static int stringStream(Vm vm, int string) {
    return Medium.STRING.newStream(vm.heap, vm.check.str(string));
  }

  @Builtin(name = "inopen", args = "stream", help = "Opens the stream for reading.")
  public static int inopen(Vm vm, int stream) {
    return Streams.of(vm).open(stream, OpenMode.INOPEN);
  }

  @Builtin(
      name = "outopen",
      args = "stream",
      help = "Opens the stream for writing, creating or emptying its file.")
  public static int outopen(Vm vm, int stream) {
    return Streams.of(vm).open(stream, OpenMode.OUTOPEN);
  }

  @Builtin(
      name = "appendopen",
      args = "stream",
      help = "Opens the stream for writing at the end of an existing file.")
  public static int appendopen(Vm vm, int stream) {
    return Streams.of(vm).open(stream, OpenMode.APPENDOPEN);
  }

  @Builtin(name = "close", args = "stream", help = "Flushes and closes the stream.")
  public static int close(Vm vm, int stream) {
    Streams streams = Streams.of(vm);
    if (streams.connection(stream) == null && !streams.isStringStream(stream)) {
      throw vm.errors.signal(Known.ERR_OPEN_CLOSE, stream, "the stream is not open");
    }
    streams.close(stream);
    return stream;
  }

  @Builtin(
      name = "stream-mode",
      args = "stream",
      help = "inopen, outopen or appendopen; nil for a closed stream.")
  public static int streamMode(Vm vm, int stream) {
    Connection connection = Streams.of(vm).connection(stream);
    return connection == null ? Word.NIL : vm.symbols.intern(connection.mode.lispName());
  }

  @Builtin(name = "string-streamp", args = "x", help = "Whether x is a stream on a string.")
  public static boolean stringStreamp(Vm vm, int x) {
    return Streams.of(vm).isStringStream(x);
  }

  @Builtin(name = "inopenp", args = "name", help = "Whether the file can be opened for reading.")
  public static boolean inopenp(Vm vm, int name) {
    try {
      Path path = FileNames.resolve(vm, Boxes.bytes(vm.heap, vm.check.str(name)));
      return Files.isReadable(path) && !Files.isDirectory(path);
    } catch (IOException _) {
      return false;
    }
  }

  @Builtin(name = "alloc", args = "str", help = "The string; files need no allocating here.")
  public static int alloc(Vm vm, int name) {
    return vm.check.str(name);
  }

  @Builtin(
      name = "string-stream-index",
      args = "stream",
      help = "The bytes that an open string stream has consumed or written.")
  public static int stringStreamIndex(Vm vm, int stream) {
    Connection connection = Streams.of(vm).connection(stream);
    if (connection != null && connection.input instanceof StringInput in) {
      return Boxes.newInteger(vm.heap, in.index());
    }
    if (connection != null && connection.output instanceof StringOutput out) {
      return Boxes.newInteger(vm.heap, out.index());
    }
    throw vm.errors.type(stream);
  }

  @Builtin(
      name = "string-stream-limit",
      args = "stream",
      help = "The length of a string stream's string.")
  public static int stringStreamLimit(Vm vm, int stream) {
    if (!stringStreamp(vm, stream)) {
      throw vm.errors.type(stream);
    }
    int string = vm.heap.slot(stream, Format.STREAM_NAME);
    return Boxes.newInteger(vm.heap, Boxes.length(vm.heap, string));
  }
}
