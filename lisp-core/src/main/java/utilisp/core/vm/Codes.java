package utilisp.core.vm;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Boxes;
import utilisp.gc.Format;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/**
 * Code pieces. The entry word of a predefined one is its built-in's number. That of any other is
 * the complement of its place in a side table, which is released when the piece dies.
 */
public final class Codes extends HeapUser implements GcListener {
  private record Entry(NativeFunction function, RootBlock piece) {}

  private final Vm vm;

  /** One root: the vector of the predefined code pieces, by number. */
  private final int[] builtins;

  private final List<@Nullable Entry> natives = new ArrayList<>();
  private final BitSet used = new BitSet();

  Codes(Vm vm) {
    super(vm);
    this.vm = vm;
    this.builtins = heap.roots.newBlock("predefined functions", 1).words;
  }

  /** Gives every built-in its code piece, and its symbol the definition. */
  void defineBuiltins() {
    builtins[0] = heap.newVector(BuiltinTable.NAMES.length);
    for (int id = 0; id < BuiltinTable.NAMES.length; id++) {
      String name = BuiltinTable.NAMES[id];
      int symbol =
          isHidden(id) ? heap.newSymbol(Boxes.newString(heap, name)) : vm.symbols.intern(name);
      int code = newPiece(symbol, id, 0);
      heap.setElement(builtins[0], id, code);
      int definition = BuiltinTable.MACROS[id] ? heap.cons(vm.symbol(Known.MACRO), code) : code;
      heap.setDefinition(name(builtin(id)), definition);
    }
  }

  /** See {@link Builtin#hidden}. */
  public static boolean isHidden(int id) {
    return id >= BuiltinTable.FIRST_HIDDEN;
  }

  /**
   * Whether a symbol names a hidden built-in. An expansion may bind one, and nobody is to see that.
   */
  public boolean isHiddenName(int symbol) {
    int id = builtinOf(symbol);
    return isHidden(id) && name(builtin(id)) == symbol;
  }

  /** The name by which users know a function: a hidden {@code macro:part} goes by its macro's. */
  public int publicName(int function) {
    if (!heap.is(Kind.CODE, function)) {
      return function;
    }
    if (isPredefined(function) && isHidden(entry(function))) {
      String hidden = info(function).name();
      for (BuiltinInfo macro : BuiltinInfo.all()) {
        if (macro.macro() && hidden.startsWith(macro.name() + ":")) {
          return name(builtinNamed(macro.name()));
        }
      }
    }
    return name(function);
  }

  public static int builtinCount() {
    return BuiltinTable.NAMES.length;
  }

  /** The number of the built-in that was declared with this name, or -1. */
  public static int builtinNumber(String name) {
    int low = 0;
    int high = BuiltinTable.BY_NAME.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      int order = name.compareTo(BuiltinTable.NAMES[BuiltinTable.BY_NAME[middle]]);
      if (order == 0) {
        return BuiltinTable.BY_NAME[middle];
      }
      low = order > 0 ? middle + 1 : low;
      high = order < 0 ? middle : high;
    }
    return -1;
  }

  /** A predefined code piece, whatever has become of its symbol's definition. */
  public int builtin(int id) {
    return heap.element(builtins[0], id);
  }

  /** The code piece of the built-in that was declared with this name. It does not allocate. */
  public int builtinNamed(String name) {
    return builtin(builtinNumber(name));
  }

  /** The number of the built-in that calling a function argument would run, or -1. */
  public int builtinOf(int function) {
    boolean named = !Word.isMarker(function) && heap.isSymbol(function);
    int code = named ? heap.definition(function) : function;
    return !Word.isMarker(code) && heap.is(Kind.CODE, code) ? Math.max(entry(code), -1) : -1;
  }

  public boolean isPredefined(int code) {
    return entry(code) >= 0;
  }

  /** Whether a value is a predefined code piece. */
  public boolean isPredefinedCode(int value) {
    return heap.is(Kind.CODE, value) && isPredefined(value);
  }

  /** For a predefined code piece, its built-in's number. */
  public int entry(int code) {
    return heap.raw(code, Format.CODE_ENTRY);
  }

  public int name(int code) {
    return heap.slot(code, Format.CODE_NAME);
  }

  public int minArgs(int code) {
    return isPredefined(code) ? info(code).minArgs() : function(code).minArgs();
  }

  public int maxArgs(int code) {
    return isPredefined(code) ? info(code).maxArgs() : function(code).maxArgs();
  }

  public BuiltinInfo info(int predefinedCode) {
    return BuiltinInfo.of(entry(predefinedCode));
  }

  /** The Java side of a code piece that is not predefined. */
  public NativeFunction function(int code) {
    return Objects.requireNonNull(natives.get(~entry(code))).function();
  }

  /** A code piece whose quote vector holds so many {@code nil}s. */
  public int newCode(int name, NativeFunction function, int quotes) {
    int code = newPiece(name, 0, quotes);
    int index = used.nextClearBit(0);
    RootBlock piece = heap.roots.newWeakBlock("code piece", 1);
    piece.words[0] = code;
    if (index == natives.size()) {
      natives.add(null);
    }
    natives.set(index, new Entry(function, piece));
    used.set(index);
    heap.setRaw(code, Format.CODE_ENTRY, ~index);
    return code;
  }

  private int newPiece(int name, int entry, int quotes) {
    heap.push(name);
    int code = heap.allocate(Kind.CODE, Format.CODE_FIRST_QUOTE + quotes);
    heap.setSlot(code, Format.CODE_NAME, heap.pop());
    heap.setRaw(code, Format.CODE_ENTRY, entry);
    return code;
  }

  /** Calls a built-in on the arguments from {@code base} up; it may return {@code Word.SIGNAL}. */
  public int callBuiltin(int id, int base, int count) {
    heap.roots.top = base + count;
    vm.builtin = id;
    return vm.upper.callBuiltin(vm, id, base, count);
  }

  /** The same for any code piece. */
  public int call(int code, int base, int count) {
    if (isPredefined(code)) {
      SafePoints.Overseer overseer = vm.safePoints.overseer();
      if (overseer != null) {
        heap.roots.top = base + count;
        overseer.callingBuiltin(entry(code), base, count);
      }
      return callBuiltin(entry(code), base, count);
    }
    heap.roots.top = base + count;
    NativeFunction function = function(code);
    if (!function.accepts(count)) {
      throw vm.errors.signalAt(Known.ERR_NUMBER_OF_ARGUMENTS, Word.NIL, code, null);
    }
    return function.apply(base, count);
  }

  @Override
  public void pauseEnded(Heap collected, GcEvent event) {
    for (int index = used.nextSetBit(0); index >= 0; index = used.nextSetBit(index + 1)) {
      Entry entry = Objects.requireNonNull(natives.get(index));
      if (entry.piece().words[0] == Word.CLEARED) {
        natives.set(index, null);
        used.clear(index);
        heap.roots.release(entry.piece());
        entry.function().release();
      }
    }
  }
}
