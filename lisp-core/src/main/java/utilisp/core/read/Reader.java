package utilisp.core.read;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import utilisp.core.source.SourceText;
import utilisp.core.stream.Input;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * Reads one object from a stream. Each level of nesting takes cells of the root stack, so text that
 * is nested too deep is an ordinary stack overflow.
 */
public final class Reader {
  /** What {@link #nextFormLine} gives at the end of input. */
  public static final int END = -1;

  private static final int OWNS_BRACKET = 1;
  private static final int AFTER_DOT = 2;

  final Vm vm;
  final Scanner scanner;

  private final Heap heap;
  private final ReaderState state;
  private final @Nullable SpanRecorder recorder;
  private int openLists;

  /** The two flags of each open list. */
  private int[] flags = new int[8];

  Reader(Vm vm, Root stream, boolean brackets) {
    this.vm = vm;
    this.heap = vm.heap;
    this.state = ReaderState.of(vm);
    this.scanner = new Scanner(vm, stream, brackets);
    this.recorder = state.recorder != null && state.recorder.join(scanner) ? state.recorder : null;
  }

  /** Reads a form of a program, and enters its parts in the source map as lying in that text. */
  public static int readForm(Vm vm, int stream, SourceText text) {
    ReaderState state = ReaderState.of(vm);
    SpanRecorder outer = state.recorder;
    SpanRecorder recorder = new SpanRecorder(vm, Streams.of(vm).input(stream), text);
    state.recorder = recorder;
    try {
      return recorder.endForm(read(vm, stream));
    } finally {
      state.recorder = outer;
    }
  }

  /** Does what {@code read} does. */
  public static int read(Vm vm, int stream) {
    return read(vm, stream, false);
  }

  static int read(Vm vm, int argument, boolean brackets) {
    Streams streams = Streams.of(vm);
    try (RootScope scope = vm.openScope()) {
      Root stream = scope.hold(streams.orStandardInput(argument));
      Reader reader = new Reader(vm, stream, brackets);
      Syntax.checkTable(vm, vm.value(Known.MACROTABLE));
      scope.bind(vm.symbol(Known.STANDARD_INPUT), stream.get());
      if (!reader.scanner.skipToForm()) {
        throw streams.endOfFile(stream.get());
      }
      return reader.readObject();
    }
  }

  /**
   * Skips what may stand between a program's forms. Returns the line on which the next begins, or
   * {@link #END}, and then the stream stays open. If it returns, nothing has moved.
   */
  public static int nextFormLine(Vm vm, int stream) {
    Syntax.requireUsableTables(vm);
    try (RootScope scope = vm.openScope()) {
      Scanner scanner = new Scanner(vm, scope.hold(stream), false);
      return scanner.skipToTopLevelForm() ? scanner.line() : END;
    }
  }

  /** Reads an object that must be there. */
  int readObject() {
    int code = skipToObject();
    int bits = scanner.bits(code);
    if ((bits & Syntax.OPEN) != 0) {
      return readList();
    }
    if (recorder == null) {
      return readOther(bits);
    }
    recorder.begin();
    return recorder.end(readOther(bits));
  }

  private int readOther(int bits) {
    if ((bits & Syntax.MACRO) != 0) {
      return callMacro(scanner.next());
    }
    if ((bits & Syntax.STRING_QUOTE) != 0) {
      scanner.scanString();
      return Boxes.newString(heap, scanner.text.toArray());
    }
    if ((bits & Syntax.SINGLE) != 0) {
      return intern(new byte[] {(byte) scanner.next()});
    }
    int number = scanner.scanToken() ? Word.ABSENT : NumberToken.parse(vm, scanner);
    return number == Word.ABSENT ? intern(scanner.text.toArray()) : number;
  }

  /** Without recursion: an open list is one root, which holds its elements in reverse. */
  private int readList() {
    int outside = openLists;
    openList();
    while (true) {
      int code = awaitsTail() ? skipToObject() : nextInList();
      int object;
      if (scanner.has(code, Syntax.CLOSE)) {
        object = closeList(code, Word.NIL);
      } else if (scanner.has(code, Syntax.DOT) && !awaitsTail()) {
        scanner.next();
        flags[openLists - 1] |= AFTER_DOT;
        continue;
      } else if (scanner.has(code, Syntax.OPEN)) {
        openList();
        continue;
      } else {
        object = readObject();
      }
      while (openLists > outside && awaitsTail()) {
        object = closeAfterTail(object);
      }
      if (openLists == outside) {
        return object;
      }
      int cell = heap.push(heap.cons(object, heap.pop()));
      if (recorder != null) {
        recorder.addElement(cell);
      }
    }
  }

  private void openList() {
    if (recorder != null) {
      recorder.begin();
    }
    boolean ownsBracket = scanner.isBracket(scanner.next()) || openLists == 0;
    heap.push(Word.NIL);
    if (openLists == flags.length) {
      flags = Arrays.copyOf(flags, 2 * openLists);
    }
    flags[openLists++] = ownsBracket ? OWNS_BRACKET : 0;
  }

  private boolean awaitsTail() {
    return (flags[openLists - 1] & AFTER_DOT) != 0;
  }

  private int closeAfterTail(int tail) {
    heap.push(tail);
    int code = nextInList();
    if (!scanner.has(code, Syntax.CLOSE)) {
      throw scanner.malformed("more than one object follows a dot");
    }
    return closeList(code, heap.pop());
  }

  private int closeList(int closer, int tail) {
    int list = tail;
    for (int cell = heap.pop(); cell != Word.NIL; ) {
      int earlier = heap.cdr(cell);
      heap.setFreshCdr(cell, list);
      list = cell;
      cell = earlier;
    }
    heap.push(list);
    boolean ownsBracket = (flags[--openLists] & OWNS_BRACKET) != 0;
    // A closing bracket stays unread until it has closed every list that it is meant for.
    if (ownsBracket || !scanner.isBracket(closer)) {
      scanner.next();
    }
    return recorder == null ? heap.pop() : recorder.end(heap.pop());
  }

  private int skipToObject() {
    return skipToMore(Syntax.BLANK | Syntax.CLOSE);
  }

  private int nextInList() {
    return skipToMore(Syntax.BLANK);
  }

  private int skipToMore(int skipped) {
    int code = scanner.skip(skipped);
    if (code == Input.END) {
      throw scanner.unfinished();
    }
    return code;
  }

  /** The predefined macros go on with this reader, which knows where the form began. */
  private int callMacro(int code) {
    int function = heap.element(Syntax.checkTable(vm, vm.value(Known.MACROTABLE)), code);
    int builtin = vm.codes.builtinOf(function);
    // Two cells count this level of nesting.
    heap.push(Word.NIL);
    heap.push(Word.NIL);
    int object;
    if (recorder != null) {
      recorder.enterMacro(builtin);
    }
    if (builtin == state.quote) {
      object = readWrapped(Known.QUOTE);
    } else if (builtin == state.sharp) {
      object = Sharp.read(this);
    } else if (builtin == state.backquote) {
      object = Backquote.read(this);
    } else if (builtin == state.comma) {
      object = Backquote.readComma(this);
    } else {
      object = vm.call(function);
      scanner.resume();
    }
    heap.pop();
    heap.pop();
    return object;
  }

  /** Reads x, and returns {@code (head x)}. */
  int readWrapped(Known head) {
    int object = readObject();
    return vm.list(vm.symbol(head), object);
  }

  /** What the value of {@code intern} makes of a name. */
  int intern(byte[] name) {
    int string = Boxes.newString(heap, name);
    int function = vm.value(Known.INTERN);
    if (vm.codes.builtinOf(function) == state.intern) {
      return vm.symbols.intern(string, vm.value(Known.OBVECTOR));
    }
    int object = vm.call(function, string);
    scanner.resume();
    return object;
  }
}
