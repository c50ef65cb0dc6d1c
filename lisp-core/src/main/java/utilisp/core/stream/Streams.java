package utilisp.core.stream;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.HeapUser;
import utilisp.core.vm.Known;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Format;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * Opens, finds and closes a Lisp's streams; one that dies while open is closed after the pause.
 *
 * <p>An {@link Input} or {@link Output} is good only while its stream is alive and open: ask for it
 * again after any call into Lisp.
 */
public final class Streams extends HeapUser implements GcListener {
  private static final int NO_DESCRIPTOR = -1;

  final FileOutput console;
  final FileOutput errorOutput;

  private final Vm vm;
  private final ConnectionTable table;
  private final Flusher flusher = new Flusher();
  private final TerminalInput terminal;
  private final Deque<SourceInput> sources = new ArrayDeque<>();

  /** Failed writes to files that no program could be told of. */
  private final List<String> losses = new ArrayList<>();

  private Streams(Vm vm) {
    super(vm);
    this.vm = vm;
    this.table = new ConnectionTable(vm);
    this.terminal = new TerminalInput(vm);
    this.console = new HostOutput(vm, flusher, vm.host.out, "standard output");
    this.errorOutput = new HostOutput(vm, flusher, vm.host.err, "standard error");
  }

  public static Streams of(Vm vm) {
    Streams streams = vm.parts.get(Streams.class);
    if (streams == null) {
      streams = vm.parts.put(Streams.class, new Streams(vm));
      vm.heap.monitor.addListener(streams);
    }
    return streams;
  }

  /** Gives the stream variables their first values. */
  public static void install(Vm vm) {
    Streams streams = of(vm);
    int in = Medium.TERMINAL_INPUT.newStream(vm.heap, Boxes.newString(vm.heap, "terminal-in"));
    streams.open(in, OpenMode.INOPEN);
    vm.setValue(Known.TERMINAL_INPUT, in);
    vm.setValue(Known.STANDARD_INPUT, in);
    int out = Medium.TERMINAL_OUTPUT.newStream(vm.heap, Boxes.newString(vm.heap, "terminal-out"));
    streams.open(out, OpenMode.OUTOPEN);
    vm.setValue(Known.TERMINAL_OUTPUT, out);
    vm.setValue(Known.STANDARD_OUTPUT, out);
    vm.setValue(Known.PROMPT, Boxes.newString(vm.heap, "> "));
  }

  public TerminalInput terminal() {
    return terminal;
  }

  /** The host's standard output, whatever has become of the streams on it. */
  public Output console() {
    flusher.turnTo(console);
    return console;
  }

  /** Whether {@code standard-output} is the {@link #console}. */
  @SuppressWarnings("ReferenceEquality")
  public boolean printsToConsole() {
    return output(Word.ABSENT) == console();
  }

  public int newStringStream(int string) {
    return Medium.STRING.newStream(heap, string);
  }

  public boolean isOpen(int x) {
    return heap.is(Kind.STREAM, x) && table.find(x) != null;
  }

  public boolean canRead(int x) {
    Connection connection = heap.is(Kind.STREAM, x) ? table.find(x) : null;
    return connection != null && connection.input != null;
  }

  public boolean canWrite(int x) {
    return isOpen(x) && !canRead(x);
  }

  public boolean isStringStream(int x) {
    return heap.is(Kind.STREAM, x) && Medium.of(heap, x) == Medium.STRING;
  }

  /** Whether this is a stream on the host's standard input, output or error. */
  public boolean isTerminal(int x) {
    return heap.is(Kind.STREAM, x) && descriptor(x) != NO_DESCRIPTOR;
  }

  public boolean isTerminalInput(int x) {
    return heap.is(Kind.STREAM, x) && descriptor(x) == 0;
  }

  /** A stream argument, with {@code standard-input} for one that is absent. */
  public int orStandardInput(int stream) {
    return stream == Word.ABSENT ? vm.value(Known.STANDARD_INPUT) : stream;
  }

  public int orStandardOutput(int stream) {
    return stream == Word.ABSENT ? vm.value(Known.STANDARD_OUTPUT) : stream;
  }

  /** The reading side of a stream argument; it is an error if it has none. */
  public Input input(int argument) {
    int stream = orStandardInput(argument);
    Connection connection = connection(stream);
    if (connection == null || connection.input == null) {
      throw vm.errors.signal(Known.ERR_IO, stream, "the stream is not open for reading");
    }
    return connection.input;
  }

  /** The writing side of a stream argument; it is an error if it has none. */
  public Output output(int argument) {
    int stream = orStandardOutput(argument);
    Connection connection = connection(stream);
    if (connection == null || connection.output == null) {
      throw vm.errors.signal(Known.ERR_IO, stream, "the stream is not open for writing");
    }
    if (connection.output instanceof FileOutput file) {
      flusher.turnTo(file);
    }
    return connection.output;
  }

  public void write(int stream, String text) {
    Output out = output(stream);
    out.write(text);
    out.settle();
  }

  /** Writes whole lines to {@code standard-output}, starting on a new one. */
  public void writeLines(String lines) {
    write(Word.ABSENT, (output(Word.ABSENT).column() == 0 ? "" : "\n") + lines);
  }

  /** Null for a closed stream; an error for what is no stream. */
  @Nullable Connection connection(int stream) {
    return table.find(vm.check.kind(Kind.STREAM, stream));
  }

  /** Opens a stream and returns it. Unless it is the terminal's, that allocates. */
  public int open(int stream, OpenMode mode) {
    if (connection(stream) != null) {
      throw vm.errors.signal(Known.ERR_OPEN_CLOSE, stream, "the stream is open already");
    }
    Medium medium = Medium.of(heap, stream);
    if (medium == Medium.TERMINAL_INPUT || medium == Medium.TERMINAL_OUTPUT) {
      connect(stream, mode);
      return stream;
    }
    // The cell comes first, so that a full heap leaves the stream closed.
    try (RootScope scope = heap.openScope()) {
      Root cell = scope.hold(heap.cons(stream, vm.value(Known.OPENFILES)));
      connect(heap.car(cell.get()), mode);
      vm.setValue(Known.OPENFILES, cell.get());
      return heap.car(cell.get());
    }
  }

  /**
   * A new open stream on source text in UTF-8. It is not among {@code openfiles}.
   *
   * @param complaint what to say of a line with {@link SourceInput#UNDECODABLE} in it
   */
  public int openSource(String name, @Nullable Path path, byte[] text, @Nullable String complaint) {
    int stream = Medium.FILE.newStream(heap, Boxes.newString(heap, name));
    Connection connection = table.add(stream, OpenMode.INOPEN);
    SourceInput source = new SourceInput(vm, connection, name, path, text, complaint);
    connection.input = source;
    sources.addLast(source);
    return stream;
  }

  /** The source that was opened last of those that are still open: the one being loaded. */
  public @Nullable SourceInput innermostSource() {
    return sources.peekLast();
  }

  private void connect(int stream, OpenMode mode) {
    Connection connection = table.add(stream, mode);
    try {
      if (isTerminal(stream)) {
        connectToHost(connection, descriptor(stream));
      } else if (isStringStream(stream)) {
        connectToString(connection);
      } else {
        connectPatiently(connection);
      }
    } catch (IOException e) {
      int moved = connection.stream();
      table.remove(connection);
      throw vm.errors.signal(Known.ERR_OPEN_CLOSE, moved, FileNames.reason(e));
    }
  }

  /** When the system has no descriptor left, a collection may close streams that were dropped. */
  private void connectPatiently(Connection connection) throws IOException {
    try {
      connectToFile(connection);
    } catch (IOException e) {
      if (!FileNames.reason(e).startsWith("too many open files")) {
        throw e;
      }
      heap.collect();
      connectToFile(connection);
    }
  }

  private void connectToHost(Connection connection, int descriptor) throws IOException {
    if ((descriptor == 0) != (connection.mode == OpenMode.INOPEN)) {
      throw new IOException(descriptor == 0 ? "it can only be read" : "it can only be written");
    }
    if (descriptor == 0) {
      terminal.acknowledgeEnd();
      connection.input = terminal;
    } else {
      connection.output = descriptor == 1 ? console : errorOutput;
    }
  }

  private void connectToString(Connection connection) throws IOException {
    switch (connection.mode) {
      case INOPEN -> connection.input = new StringInput(vm, connection);
      case OUTOPEN -> connection.output = new StringOutput(vm, connection);
      case APPENDOPEN -> throw new IOException("a string stream cannot be appended to");
    }
  }

  private void connectToFile(Connection connection) throws IOException {
    String name = Boxes.text(heap, connection.name());
    Path path = FileNames.resolve(vm, Boxes.bytes(heap, connection.name()));
    flushAll();
    if (connection.mode == OpenMode.INOPEN) {
      connection.input = new FileInput(vm, connection, name, path);
    } else {
      connection.output = new NamedOutput(vm, flusher, connection, name, path);
    }
  }

  private int descriptor(int stream) {
    int name = heap.slot(stream, Format.STREAM_NAME);
    return switch (Medium.of(heap, stream)) {
      case TERMINAL_INPUT -> 0;
      case TERMINAL_OUTPUT -> 1;
      case FILE, STRING -> Word.isFixnum(name) ? Word.fixnumValue(name) : NO_DESCRIPTOR;
    };
  }

  /** Closes a stream, if it is open. If this returns, nothing has moved. */
  public void close(int stream) {
    Connection connection = connection(stream);
    if (connection != null) {
      if (!(connection.input instanceof SourceInput)) {
        unlist(stream);
      }
      if (connection.output instanceof FileOutput) {
        flushAll();
      }
      String loss = disconnect(connection);
      if (loss != null) {
        throw vm.errors.signal(Known.ERR_IO, stream, loss);
      }
    }
  }

  /** Closes a stream that has nothing left, and signals that. */
  public Unwind endOfFile(int stream) {
    close(stream);
    return vm.errors.signal(Known.ERR_END_OF_FILE, stream);
  }

  /** Sends on what every stream holds. A failure is reported at that stream's next use. */
  public void flushAll() {
    flusher.pushAll();
  }

  /** Ends a Lisp's input and output. Returns a message for each failed write not yet reported. */
  public List<String> closeAll() {
    flushAll();
    for (Connection open = table.after(null); open != null; open = table.after(open)) {
      if (open.input instanceof FileInput || open.output instanceof NamedOutput) {
        abandon(open);
      }
    }
    console.push();
    IOException failure = console.takeFailure();
    if (failure != null && !FileNames.isClosedPipe(failure)) {
      losses.add(console.describe(failure));
    }
    List<String> messages = List.copyOf(losses);
    losses.clear();
    return messages;
  }

  @Override
  public void pauseEnded(Heap collected, GcEvent event) {
    for (Connection open = table.after(null); open != null; open = table.after(open)) {
      if (open.isOrphan()) {
        abandon(open);
      }
    }
  }

  private void abandon(Connection connection) {
    String loss = disconnect(connection);
    if (loss != null) {
      losses.add(loss);
    }
  }

  /** Returns a message if output was lost. */
  private @Nullable String disconnect(Connection connection) {
    table.remove(connection);
    if (connection.input != null) {
      connection.input.release();
    }
    if (connection.input instanceof SourceInput source) {
      sources.removeLastOccurrence(source);
    }
    if (connection.output instanceof FileOutput file) {
      file.push();
    }
    if (connection.output instanceof NamedOutput file) {
      flusher.forget(file);
      return file.close();
    }
    return null;
  }

  private void unlist(int stream) {
    int before = Word.NIL;
    int list = heap.value(vm.symbol(Known.OPENFILES));
    for (; list != Word.UNBOUND && heap.isCons(list); list = heap.cdr(list)) {
      if (heap.car(list) == stream) {
        if (before == Word.NIL) {
          vm.setValue(Known.OPENFILES, heap.cdr(list));
        } else {
          heap.setCdr(before, heap.cdr(list));
        }
        return;
      }
      before = list;
      vm.safePoints.checkInterrupt();
    }
  }
}
