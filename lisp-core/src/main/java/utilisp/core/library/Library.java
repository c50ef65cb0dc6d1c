package utilisp.core.library;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.macro.Originals;
import utilisp.core.read.Syntax;
import utilisp.core.source.SourceMap;
import utilisp.core.source.Span;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Global;
import utilisp.core.vm.HeapUser;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * The files of {@code lib/system}, each loaded when it is first needed.
 *
 * <p>Their symbols live in a table of their own, in which predefined names have their original
 * definitions. So nothing that a program defines, binds or does to the reader reaches them, and
 * their variables never capture the program's. All state is in that table, and so in any image.
 * Each process still loads the files it needs, over what an image from an older release has left.
 */
public final class Library extends HeapUser {
  private static final int TABLE_LENGTH = 127;

  /** Starts the name of a symbol that is the program's own. */
  private static final String PUBLIC = "user:";

  private final Vm vm;
  private final Set<String> loadedFiles = new HashSet<>();

  private Library(Vm vm) {
    super(vm);
    this.vm = vm;
  }

  private static Library of(Vm vm) {
    Library library = vm.parts.get(Library.class);
    return library == null ? vm.parts.put(Library.class, new Library(vm)) : library;
  }

  /** Calls a function of a file in {@code lib/system}. */
  public static int call(Vm vm, String file, String function, int argument) {
    vm.heap.push(argument);
    int symbol = function(vm, file, function);
    return vm.call(symbol, vm.heap.pop());
  }

  /** The private symbol that names such a function. It allocates. */
  public static int function(Vm vm, String file, String name) {
    Library library = of(vm);
    int stress = vm.heap.stress();
    vm.heap.setStress(0);
    try {
      library.loadOnce(file);
      return library.intern(name);
    } finally {
      vm.heap.setStress(stress);
    }
  }

  /** A file of the bundled {@code lib}, or null. */
  static @Nullable Source bundled(String file) {
    try (InputStream in = Library.class.getResourceAsStream("/utilisp/lib/" + file)) {
      return in == null
          ? null
          : Source.text("lib/" + file, new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Loads a library whose definitions are the program's to use. The predefined operators in its
   * text, and its own names with a colon, become private; all other symbols stay the program's.
   */
  static void loadShielded(Vm vm, Source source) {
    Library library = of(vm);
    library.makeTableOnce();
    try (RootScope scope = vm.openScope()) {
      Syntax.bindStandard(vm, scope);
      Loader.forEachForm(
          vm, source, form -> vm.eval(library.replaceSymbols(form, library::shield)));
    }
  }

  private int shield(int symbol) {
    String name = nameOf(symbol);
    boolean isOperator = Originals.exists(name) && !isPredefinedVariable(name);
    return isOperator || name.indexOf(':') > 0 ? intern(name) : symbol;
  }

  private static boolean isPredefinedVariable(String name) {
    return Arrays.stream(Known.values())
        .anyMatch(known -> known.isVariable() && known.lispName().equals(name));
  }

  private void loadOnce(String file) {
    makeTableOnce();
    if (!loadedFiles.contains(file)) {
      // The form that first needs the file must not become the place of its definitions.
      SourceMap places = SourceMap.of(vm);
      Span topLevel = places.topLevel();
      places.setTopLevel(null);
      try (RootScope scope = heap.openScope()) {
        Syntax.bindStandard(vm, scope);
        scope.bind(vm.symbol(Known.INTERN), vm.codes.builtin(Codes.builtinNumber("symbol")));
        Loader.forEachForm(vm, Objects.requireNonNull(bundled("system/" + file)), this::evaluate);
        loadedFiles.add(file);
      } finally {
        places.setTopLevel(topLevel);
      }
    }
  }

  private void makeTableOnce() {
    if (vm.global(Global.LIBRARY_OBVECTOR) != Word.NIL) {
      return;
    }
    try (RootScope scope = heap.openScope()) {
      Root table = scope.hold(heap.newVector(TABLE_LENGTH));
      vm.symbols.intern(Word.NIL, table.get());
      vm.symbols.intern(Word.T, table.get());
      for (Known shared : List.of(Known.QUOTE, Known.LAMBDA, Known.MACRO)) {
        vm.symbols.intern(vm.symbol(shared), table.get());
      }
      vm.setGlobal(Global.LIBRARY_OBVECTOR, table.get());
    }
  }

  private void evaluate(int text) {
    vm.eval(replaceSymbols(text, this::adopt));
  }

  /** The symbol that a name in {@code lib/system} means. */
  private int adopt(int symbol) {
    String name = nameOf(symbol);
    return name.startsWith(PUBLIC)
        ? vm.symbols.intern(name.substring(PUBLIC.length()))
        : intern(name);
  }

  /** Works in place. */
  private int replaceSymbols(int x, IntUnaryOperator replacement) {
    if (!vm.heap.isCons(x)) {
      return x != Word.NIL && vm.heap.isSymbol(x) ? replacement.applyAsInt(x) : x;
    }
    try (RootScope scope = vm.openScope()) {
      Root cell = scope.hold(x);
      int car = replaceSymbols(vm.heap.car(x), replacement);
      vm.heap.setCar(cell.get(), car);
      int cdr = replaceSymbols(vm.heap.cdr(cell.get()), replacement);
      vm.heap.setCdr(cell.get(), cdr);
      return cell.get();
    }
  }

  private String nameOf(int symbol) {
    return Boxes.text(heap, heap.name(symbol));
  }

  private int intern(String name) {
    int string = Boxes.newString(heap, name);
    int known = vm.symbols.find(string, vm.global(Global.LIBRARY_OBVECTOR));
    // A symbol from an image may be older than the built-in of its name.
    if (known != Word.NIL && heap.definition(heap.car(known)) != Word.UNBOUND) {
      return heap.car(known);
    }
    try (RootScope scope = heap.openScope()) {
      Root symbol = scope.hold(known == Word.NIL ? heap.newSymbol(string) : heap.car(known));
      int definition = Originals.definition(vm, name);
      heap.setDefinition(symbol.get(), definition);
      return vm.symbols.intern(symbol.get(), vm.global(Global.LIBRARY_OBVECTOR));
    }
  }
}
