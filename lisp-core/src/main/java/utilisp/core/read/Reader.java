package utilisp.core.read;

import org.jspecify.annotations.Nullable;
import utilisp.core.stream.Input;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Known;
import utilisp.core.vm.ListBuilder;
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

  final Vm vm;
  final Scanner scanner;

  private final Heap heap;
  private final ReaderState state;
  private int openLists;

  Reader(Vm vm, Root stream, boolean brackets) {
    this.vm = vm;
    this.heap = vm.heap;
    this.state = ReaderState.of(vm);
    this.scanner = new Scanner(vm, stream, brackets);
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

  public static void setListener(Vm vm, @Nullable ListListener listener) {
    ReaderState.of(vm).listener = listener;
  }

  /** Reads an object that must be there. */
  int readObject() {
    int code = scanner.skip(Syntax.BLANK | Syntax.CLOSE);
    if (code == Input.END) {
      throw scanner.unfinished();
    }
    int bits = scanner.bits(code);
    if ((bits & Syntax.OPEN) != 0) {
      return readList();
    }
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

  private int readList() {
    int line = scanner.line();
    boolean ownsBracket = scanner.isBracket(scanner.next()) || openLists == 0;
    openLists++;
    try (RootScope scope = heap.openScope()) {
      ListBuilder list = new ListBuilder(heap, scope);
      int code = nextInList();
      while (!scanner.has(code, Syntax.CLOSE | Syntax.DOT)) {
        list.add(readObject());
        code = nextInList();
      }
      if (!scanner.has(code, Syntax.CLOSE)) {
        scanner.next();
        list.endWith(readObject());
        code = nextInList();
        if (!scanner.has(code, Syntax.CLOSE)) {
          throw scanner.malformed("more than one object follows a dot");
        }
      }
      // A closing bracket stays unread until it has closed every list that it is meant for.
      if (ownsBracket || !scanner.isBracket(code)) {
        scanner.next();
      }
      openLists--;
      if (state.listener != null && heap.isCons(list.list())) {
        state.listener.listRead(list.list(), scanner.place(line));
      }
      return list.list();
    }
  }

  private int nextInList() {
    int code = scanner.skip(Syntax.BLANK);
    if (code == Input.END) {
      throw scanner.unfinished();
    }
    return code;
  }

  /** The predefined macros go on with this reader, which knows where the form began. */
  private int callMacro(int code) {
    int function = heap.element(Syntax.checkTable(vm, vm.value(Known.MACROTABLE)), code);
    int builtin = vm.codes.builtinOf(function);
    // Two cells count this level of nesting, as they do for a list.
    heap.push(Word.NIL);
    heap.push(Word.NIL);
    int object;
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
