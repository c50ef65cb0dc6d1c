package utilisp.core.compile.run;

import static utilisp.gc.table.Hashing.GOLDEN_RATIO;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.ir.Step;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.DirectCalls;
import utilisp.core.vm.HeapUser;
import utilisp.core.vm.Known;
import utilisp.core.vm.Restart;
import utilisp.core.vm.Vm;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.object.TwoRows;

/**
 * Finds the entry for a function value, as {@code funcall}, {@code send} and {@code sort} need at
 * every call. One small table serves all call sites. Its keys are weak roots that are only
 * compared: a function that has moved or died is simply a miss. Any redefinition empties it.
 */
public final class FunctionValues extends HeapUser implements DirectCalls, GcListener {
  /** Who knows the hot code of lambda expressions. */
  public interface HotLinks {
    /** The link of a lambda expression under a name or {@code nil}; null if it has none yet. */
    @Nullable CallLink linkOf(int lambda, int name, boolean closed);

    /**
     * Code for calling a built-in that only reads on so many arguments; null if there is none. It
     * allocates.
     */
    @Nullable Entry compileBuiltin(int id, int count);
  }

  private static final int BUILTIN_CALLS_UNTIL_COMPILED = 2000;
  private static final int ROW_BITS = 8;
  private static final int ROWS = 1 << ROW_BITS;

  private final Vm vm;
  private final Linker linker;
  private final Deoptimizer deoptimizer;
  private final TwoRows choice = new TwoRows(ROW_BITS);

  private final int[] functions;
  private final CallLink[] links = new CallLink[ROWS];

  /** By a built-in's number and a count of arguments, as {@link #builtinLink} combines them. */
  private final Map<Integer, CallLink> builtins = new HashMap<>();

  private final Uncached uncached = new Uncached();
  private final CallLink noLink = new CallLink(new Uncached());
  private @Nullable HotLinks hotLinks;
  private boolean hasSymbols;

  private FunctionValues(Vm vm) {
    super(vm);
    this.vm = vm;
    this.linker = Linker.of(vm);
    this.deoptimizer = Deoptimizer.of(vm);
    this.functions = vm.roots.newWeakBlock("function values", ROWS).words;
    linker.functionValues = this;
    noLink.entry.ways = 0;
    Arrays.fill(links, noLink);
    vm.heap.monitor.addListener(this);
    vm.parts.put(DirectCalls.class, this);
  }

  public static FunctionValues of(Vm vm) {
    FunctionValues values = vm.parts.get(FunctionValues.class);
    return values != null ? values : vm.parts.put(FunctionValues.class, new FunctionValues(vm));
  }

  public void setHotLinks(HotLinks hotLinks) {
    this.hotLinks = hotLinks;
  }

  /** The entry, which must be called at once. The way is one of {@link Entry#way}. */
  public Entry entryOf(int function, int way) {
    int row = (function * GOLDEN_RATIO) >>> (Integer.SIZE - ROW_BITS);
    Entry entry = links[row].entry;
    return functions[row] == function && (entry.ways & way) != 0
        ? entry
        : findSlowly(row, function, way);
  }

  @Override
  public int call(int sp, int function, int a, int b) {
    int count = b == Word.ABSENT ? 1 : 2;
    return entryOf(function, Entry.way(count, false)).call(sp, a, b, Word.ABSENT, Word.ABSENT);
  }

  private Entry findSlowly(int first, int function, int way) {
    int row = functions[first] == function ? first : choice.second(function * GOLDEN_RATIO);
    boolean known = functions[row] == function;
    if (known && (links[row].entry.ways & way) != 0) {
      return links[row].entry;
    }
    int definition = heap.isSymbol(function) ? heap.definition(function) : function;
    CallLink link =
        Word.isMarker(definition) || way == 0 ? null : linkOf(function, definition, way);
    if (link != null) {
      row = known ? row : choice.toFill(function * GOLDEN_RATIO, functions);
      functions[row] = function;
      hasSymbols |= definition != function;
      links[row] = link;
      if ((link.entry.ways & way) != 0) {
        return link.entry;
      }
    }
    uncached.function = function;
    return uncached;
  }

  private @Nullable CallLink linkOf(int function, int definition, int way) {
    if (heap.isCons(definition)) {
      int name = heap.isSymbol(function) ? function : Word.NIL;
      return hotLinks != null && heap.car(definition) == vm.symbol(Known.LAMBDA)
          ? hotLinks.linkOf(definition, name, way >>> Entry.COUNTS != 0)
          : null;
    }
    if (!heap.is(Kind.CODE, definition)) {
      return null;
    }
    if (vm.codes.isPredefined(definition)) {
      return builtinLink(
          vm.codes.entry(definition), Integer.numberOfTrailingZeros(way) % Entry.COUNTS);
    }
    Entry entry = Unit.entryOf(vm, definition);
    return entry == null ? null : new CallLink(entry);
  }

  private @Nullable CallLink builtinLink(int id, int count) {
    CallLink link = builtins.get(id * Entry.COUNTS + count);
    if (link == null && BuiltinInfo.of(id).accepts(count)) {
      link = new Predefined(id, count).link;
      builtins.put(id * Entry.COUNTS + count, link);
    }
    return link;
  }

  /** The symbol's row cannot be found by its address, which may have changed since. */
  void definitionChanging(int symbol) {
    if (hasSymbols && !Word.isMarker(heap.definition(symbol))) {
      hasSymbols = false;
      Arrays.fill(functions, Word.NIL);
      Arrays.fill(links, noLink);
    }
  }

  /** Lets go of dead functions' classes. */
  @Override
  public void pauseEnded(Heap collected, GcEvent event) {
    for (int row = 0; row < ROWS; row++) {
      if (functions[row] == Word.CLEARED) {
        links[row] = noLink;
      }
    }
  }

  @Override
  protected void heapChanging() {
    builtins.clear();
    Arrays.fill(links, noLink);
  }

  /** Leaves the call to the interpreter. */
  private final class Uncached extends Entry {
    int function;

    @Override
    public int call(int sp, int a, int b, int c, int d) {
      return vm.interpreter.apply(sp, linker.push(sp, Word.NIL, function, a, b, c, d));
    }

    @Override
    public int callClosed(int sp, int a, int b, int c, int d) {
      return deoptimizer.deferOpenCall(sp, linker.push(sp, Word.NIL, function, a, b, c, d));
    }
  }

  /**
   * A built-in. Speculating code may call one that only reads, and such a one gets code in time.
   */
  private final class Predefined extends Entry {
    final CallLink link = new CallLink(this);

    private final int id;
    private int callsLeft;

    Predefined(int id, int count) {
      this.id = id;
      boolean readsOnly = BuiltinInfo.of(id).readsOnly();
      limitWays(count, count, readsOnly);
      callsLeft =
          readsOnly && count <= Procedure.REGISTER_ARGUMENTS ? BUILTIN_CALLS_UNTIL_COMPILED : 0;
    }

    @Override
    public int call(int sp, int a, int b, int c, int d) {
      int count = linker.push(sp, Word.NIL, Word.NIL, a, b, c, d);
      int base = sp + CallStack.FRAME_WORDS;
      if (callsLeft > 0 && --callsLeft == 0 && hotLinks != null) {
        vm.roots.top = base + count;
        Entry compiled = hotLinks.compileBuiltin(id, count);
        link.entry = compiled == null ? this : compiled;
      }
      return vm.codes.callBuiltin(id, base, count);
    }

    /** Keeps a copy of the arguments, since a built-in may use their cells up. */
    @Override
    public int callClosed(int sp, int a, int b, int c, int d) {
      int count = linker.push(sp, Word.NIL, Word.NIL, a, b, c, d);
      try {
        return call(sp + CallStack.FRAME_WORDS + count, a, b, c, d);
      } catch (Restart restart) {
        vm.roots.stack[sp + 1] = vm.codes.builtin(id);
        return deoptimizer.deferCall(Step.Kind.CALL, sp, count);
      }
    }
  }
}
