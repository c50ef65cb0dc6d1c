package utilisp.core.load;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import utilisp.core.print.Printer;
import utilisp.core.read.Reader;
import utilisp.core.read.Syntax;
import utilisp.core.source.LoadedFile;
import utilisp.core.source.SourceMap;
import utilisp.core.source.SourceText;
import utilisp.core.source.Span;
import utilisp.core.stream.Streams;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.Exits;
import utilisp.core.vm.JavaFunction;
import utilisp.core.vm.Known;
import utilisp.core.vm.Quit;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** Reads and evaluates sources form by form, with {@link Vm#place} at each. */
public final class Loader {
  private static final String SYSTEM_FOLDER = "lib/system/";

  private Loader() {}

  /** Does what {@code exfile} does with a file. */
  public static void load(Vm vm, Source source) {
    try (RootScope scope = vm.openScope()) {
      bindTables(vm, scope, Word.ABSENT, Word.ABSENT);
      load(vm, source, false);
    }
  }

  /** The same with the read tables as they are bound; with {@code show}, prints each value. */
  static void load(Vm vm, Source source, boolean show) {
    load(vm, source.open(vm), describe(vm, source, false), show);
  }

  /** Loads a file's new text in the way in which the old one was loaded. */
  public static void loadAgain(Vm vm, Source source, LoadedFile before) {
    try (RootScope scope = vm.openScope()) {
      bindTables(vm, scope, before.readtable(), before.macrotable());
      if (before.wasLoadedPrivately()) {
        int intern = PrivateIntern.newCode(vm);
        scope.bind(vm.symbol(Known.INTERN), intern);
      }
      load(vm, source, false);
    }
  }

  /** Null for the system's own Lisp, whose failures are reported at the program's call of it. */
  private static @Nullable LoadedFile describe(Vm vm, Source source, boolean script) {
    if (source.path() == null && source.name().startsWith(SYSTEM_FOLDER)) {
      return null;
    }
    int intern = vm.valueOrNil(Known.INTERN);
    boolean privately =
        vm.heap.is(Kind.CODE, intern)
            && !vm.codes.isPredefined(intern)
            && vm.codes.function(intern) instanceof PrivateIntern;
    SourceText text = new SourceText(source.name(), source.path(), source.bytes());
    return new LoadedFile(vm, text, script, privately);
  }

  /** Leaves {@code standard-input} alone, and quits when the program meets an end of input. */
  public static void runScript(Vm vm, Source source) {
    try (RootScope scope = vm.openScope()) {
      new EndOfFileHandler() {
        @Override
        public int apply(int base, int count) {
          throw Quit.withoutStatus();
        }
      }.bind(vm, scope);
      forEachForm(vm, source.open(vm), describe(vm, source, true), new Evaluator(vm, false));
    }
  }

  /** Hands each form over, and binds nothing. */
  public static void forEachForm(Vm vm, Source source, FormHandler handler) {
    forEachForm(vm, source.open(vm), describe(vm, source, false), handler);
  }

  static void bindTables(Vm vm, RootScope scope, int readtable, int macrotable) {
    int bits = Syntax.tableOr(vm, readtable, Known.DEFAULT_READTABLE);
    int macros = Syntax.tableOr(vm, macrotable, Known.DEFAULT_MACROTABLE);
    scope.bind(vm.symbol(Known.READTABLE), bits);
    scope.bind(vm.symbol(Known.MACROTABLE), macros);
  }

  /** Loads from an open stream, which is {@code standard-input} meanwhile, and closes it. */
  static void load(Vm vm, int source, boolean show) {
    load(vm, source, null, show);
  }

  private static void load(Vm vm, int source, @Nullable LoadedFile loaded, boolean show) {
    try (RootScope scope = vm.openScope()) {
      Root stream = scope.hold(source);
      scope.bind(vm.symbol(Known.STANDARD_INPUT), source);
      EndOfLoad end = new EndOfLoad(vm);
      end.bind(vm, scope);

      // A catch whose tag is a private object: the handler's code piece.
      int target = vm.heap.push(Word.NIL);
      vm.heap.push(Word.NIL);
      vm.exits.enter(target, Exits.CATCH, vm.value(Known.ERR_END_OF_FILE));
      end.tag = scope.hold(vm.value(Known.ERR_END_OF_FILE));
      int outcome = Word.NIL;
      try {
        forEachForm(vm, stream.get(), loaded, new Evaluator(vm, show));
      } catch (Unwind unwind) {
        outcome = Word.SIGNAL;
      } finally {
        end.tag = null;
      }
      outcome = vm.exits.endCatch(target, outcome);
      vm.exits.leave(target); // For an exit that passes too: the debugger's may end just outside.
      vm.orUnwind(outcome);
    }
  }

  private static void forEachForm(
      Vm vm, int source, @Nullable LoadedFile loaded, FormHandler handler) {
    Streams streams = Streams.of(vm);
    SourcePlace outer = vm.place;
    boolean movable = vm.moves.allowed;
    SourceMap map = SourceMap.of(vm);
    Span outerSpan = map.topLevel();
    SourceText text = loaded == null ? null : loaded.text();
    Path firstLoad = loaded != null && map.beginLoad(loaded) ? loaded.text().path() : null;
    // The place of text from a string is that of the form that loads it.
    String file = streams.isStringStream(source) ? null : streams.input(source).name();
    try (RootScope scope = vm.openScope()) {
      Root stream = scope.hold(source);
      scope.hold(text == null ? Word.NIL : CallStack.TOP_LEVEL);
      try {
        while (streams.isOpen(stream.get())) {
          int line = Reader.nextFormLine(vm, stream.get());
          if (line == Reader.END) {
            break;
          }
          vm.place = file == null ? outer : new SourcePlace(file, line);
          int form =
              text == null
                  ? Reader.read(vm, stream.get())
                  : Reader.readForm(vm, stream.get(), text);
          handler.accept(vm.moves.beginForm(form, movable));
          vm.moves.betweenForms(movable);
        }
      } finally {
        vm.place = outer;
        vm.moves.allowed = movable;
        map.setTopLevel(outerSpan);
        if (firstLoad != null) {
          map.endFirstLoad(firstLoad);
        }
        streams.close(stream.get());
      }
    }
  }

  private record Evaluator(Vm vm, boolean show) implements FormHandler {
    @Override
    public void accept(int form) {
      int value = vm.eval(form);
      if (show) {
        Printer.print(vm, value, Word.ABSENT);
      }
    }
  }

  private abstract static class EndOfFileHandler extends JavaFunction {
    EndOfFileHandler() {
      super(0, 2);
    }

    final void bind(Vm vm, RootScope scope) {
      int code = vm.codes.newCode(vm.symbol(Known.ERR_END_OF_FILE), this, 0);
      scope.bind(vm.symbol(Known.ERR_END_OF_FILE), code);
    }
  }

  /** Ends one load. Called when that is over, it just returns. */
  private static final class EndOfLoad extends EndOfFileHandler {
    private final Vm vm;
    @Nullable Root tag;

    EndOfLoad(Vm vm) {
      this.vm = vm;
    }

    @Override
    public int apply(int base, int count) {
      return tag == null ? Word.NIL : vm.exits.throwTo(tag.get(), Word.NIL);
    }
  }
}
