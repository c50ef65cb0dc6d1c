package utilisp.core.compile.hot;

import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Aspect;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.run.Linker;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Global;
import utilisp.core.vm.Restart;
import utilisp.core.vm.SafePoints;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.StoreWatcher;
import utilisp.gc.Word;

/**
 * Runs a macro expander that the program itself might never have run. It has the code watch the
 * properties and strings that the expander reads, and counts the calls of {@code gensym} and takes
 * them back. It stops the expander before it does anything that could be noticed: at a form that
 * {@link ExpanderPurity} has forbidden, at a store into a cons that it did not make, at an error,
 * or when it has had its share of time or memory.
 */
final class MacroExpansionTrial implements SafePoints.Overseer, StoreWatcher {
  /** What all the trials of one compilation may take together. */
  static final class Budget {
    private long steps = 4L * MOST_STEPS;
    private long bytes = 8L * MOST_BYTES;

    /** Counts a step that is taken outside a trial. */
    void spend() {
      if (--steps < 0) {
        throw new Refusal("its macros take too long");
      }
    }
  }

  private static final int MOST_STEPS = 50_000;
  private static final int MOST_BYTES = 128 << 10;

  /** A larger power or string could take its time and memory in one step. */
  private static final int LARGEST_SIZE = 4096;

  /** Harmless on conses that the expander has made. */
  private static final Set<String> STORING =
      Set.of("nreverse", "nconc", "rplaca", "rplacd", "delq");

  /** These read the strings and vectors anywhere in their arguments. */
  private static final Set<String> COMPARING = Set.of("equal", "member", "assoc");

  /** These read the arguments that are strings, and the names of those that are symbols. */
  private static final Set<String> READING_TEXT =
      Set.of(
          "pname",
          "symbol",
          "string",
          "character",
          "sref",
          "substring",
          "string-length",
          "string-append",
          "string-equal",
          "string-lessp",
          "string-search",
          "string-search-char");

  private final MacroExpansions expansions;
  private final ExpanderPurity purity;
  private final Vm vm;
  private final DatumPool pool;
  private final long firstBytes;
  private String objection = "fails";
  private int steps;
  private int gensyms;
  private @Nullable Datum gensymPrefix;
  private boolean setsGensymPrefix;
  private boolean compares;

  MacroExpansionTrial(MacroExpansions expansions, ExpanderPurity purity) {
    this.expansions = expansions;
    this.purity = purity;
    this.vm = expansions.vm;
    this.pool = expansions.pool;
    this.firstBytes = allocatedBytes();
  }

  /** Whether an expander may call a built-in under a trial's eye. */
  static boolean canOversee(BuiltinInfo builtin) {
    String name = builtin.name();
    return builtin.pure()
        || name.equals("get")
        || name.equals("gensym")
        || STORING.contains(name)
        || COMPARING.contains(name)
        || READING_TEXT.contains(name);
  }

  int gensyms() {
    return gensyms;
  }

  @Nullable Datum gensymPrefix() {
    return gensymPrefix;
  }

  Datum run(Datum expander, Datum forms) {
    int top = vm.roots.top;
    int targets = vm.exits.mark();
    int counter = vm.global(Global.GENSYM_COUNTER);
    Datum prefix = pool.of(vm.global(Global.GENSYM_PREFIX));
    Linker linker = Linker.of(vm);
    vm.safePoints.oversee(this);
    vm.heap.setWatcher(this);
    try {
      Datum expansion = pool.of(vm.call(expander.word(), forms.word()));
      gensymPrefix = setsGensymPrefix ? pool.of(vm.global(Global.GENSYM_PREFIX)) : null;
      for (Datum string : compares ? expansions.strings : Set.<Datum>of()) {
        pool.watch(string, Aspect.TEXT);
      }
      return expansion;
    } catch (Restart | Unwind stopped) {
      vm.exits.resetTo(top, targets);
      throw new Refusal("its expander " + objection);
    } catch (Refusal refusal) {
      vm.exits.resetTo(top, targets);
      throw refusal;
    } finally {
      vm.heap.setWatcher(linker);
      vm.safePoints.oversee(null);
      vm.setGlobal(Global.GENSYM_COUNTER, counter);
      vm.setGlobal(Global.GENSYM_PREFIX, prefix.word());
      expansions.budget.steps -= steps;
      expansions.budget.bytes -= allocatedBytes() - firstBytes;
    }
  }

  private long allocatedBytes() {
    return vm.heap.monitor.allocatedBytes(vm.heap);
  }

  private Restart stop(String why) {
    objection = why;
    return new Restart();
  }

  @Override
  public void step() {
    if (++steps > Math.min(MOST_STEPS, expansions.budget.steps)) {
      throw stop("takes too long");
    }
    if (allocatedBytes() - firstBytes > Math.min(MOST_BYTES, expansions.budget.bytes)) {
      throw stop("takes too much memory");
    }
  }

  /** The interpreter polls before each compound form, with that form on top of the stack. */
  @Override
  public void polled() {
    int word = vm.roots.stack[vm.roots.top - 1];
    Datum form = pool.find(word);
    String reason = form == null ? null : purity.objectionTo(form);
    if (reason != null) {
      throw stop(
          reason.startsWith("calls") || reason.startsWith("assigns") ? reason : "meets " + reason);
    }
    // The interpreter calls a code piece at the head of a form without telling the overseer.
    int head = Word.isPointer(word) && vm.heap.isCons(word) ? vm.heap.car(word) : Word.NIL;
    if (vm.codes.isPredefinedCode(head)
        && !vm.codes.info(head).pure()
        && canOversee(vm.codes.info(head))) {
      throw stop("calls the code piece of " + vm.codes.info(head).name());
    }
  }

  @Override
  public void callingBuiltin(int id, int base, int count) {
    BuiltinInfo info = BuiltinInfo.of(id);
    String name = info.name();
    int[] arguments = Arrays.copyOfRange(vm.roots.stack, base, base + count);
    if (info.macro()) {
      watchStringsIn(arguments[0]);
    } else if (name.equals("gensym")) {
      noteGensym(arguments);
    } else if (name.equals("get") && count == 2 && vm.heap.isSymbol(arguments[0])) {
      watchProperty(pool.of(arguments[0]), arguments[1]);
    } else if (COMPARING.contains(name)) {
      compares = true;
      if (expansions.reachesVector) {
        throw stop("compares data among which is a vector");
      }
    } else if (READING_TEXT.contains(name)) {
      for (int argument : arguments) {
        watchText(argument);
      }
    } else if (name.equals("expt") && count == 2 && !isSmall(arguments[1])) {
      throw stop("takes too much memory");
    }
  }

  private boolean isSmall(int exponent) {
    return Word.isFixnum(exponent)
        ? Word.fixnumValue(exponent) <= LARGEST_SIZE
        : vm.heap.is(Kind.FLONUM, exponent);
  }

  /** A predefined macro, such as {@code format}, may read a string that is written in its call. */
  private void watchStringsIn(int forms) {
    if (vm.heap.isCons(forms) && vm.heap.isString(vm.heap.car(forms))) {
      watchText(vm.heap.car(forms));
    }
  }

  private void noteGensym(int[] arguments) {
    if (arguments.length > 1) {
      throw stop("resets the counter of gensym");
    }
    if (arguments.length == 1) {
      watchText(arguments[0]);
      setsGensymPrefix = true;
    }
    gensyms++;
  }

  /** Walks as {@code get} does; the data note what is read of each cons. */
  private void watchProperty(Datum symbol, int indicator) {
    pool.watch(symbol, Aspect.PROPERTY_LIST);
    Datum pair = pool.of(vm.heap.plist(symbol.word()));
    for (; pair.isCons() && pair.cdr().isCons(); pair = pair.cdr().cdr()) {
      step();
      if (pair.car().word() == indicator) {
        expansions.watchWhole(pair.cdr().car());
        return;
      }
    }
  }

  /** The name of a new symbol may come from the counter, which would be another each time. */
  private void watchText(int word) {
    if (vm.heap.isSymbol(word)) {
      Datum known = pool.find(word);
      if (known == null || expansions.isFresh(known)) {
        throw stop("reads the name of a new symbol");
      }
      pool.watch(known, Aspect.TEXT);
      word = vm.heap.name(word);
    }
    if (vm.heap.isString(word)) {
      pool.watch(pool.of(word), Aspect.TEXT);
    }
  }

  /** All that the expander can reach and did not make is in the pool. */
  @Override
  public void carChanging(int cons) {
    if (pool.find(cons) != null) {
      throw stop("changes a list that it has not made");
    }
  }

  @Override
  public void cdrChanging(int cons) {
    carChanging(cons);
  }

  /** Only a predefined macro gets here, as it makes a namesake of an operator. */
  @Override
  public void definitionChanging(int symbol) {
    if (pool.find(symbol) != null) {
      throw stop("defines a function");
    }
  }

  @Override
  public void plistChanging(int symbol) {
    definitionChanging(symbol);
  }

  @Override
  public void textChanging(int stringOrSymbol) {
    carChanging(stringOrSymbol);
  }
}
