package utilisp.core.compile.hot;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.front.Environment;
import utilisp.core.compile.front.Expansion;
import utilisp.core.compile.front.LambdaList;
import utilisp.core.compile.front.Meaning;
import utilisp.core.compile.front.Translator;
import utilisp.core.compile.ir.Aspect;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.Flow;
import utilisp.core.compile.ir.Mode;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.jvm.BackEnd;
import utilisp.core.compile.run.CallLink;
import utilisp.core.compile.run.Entry;
import utilisp.core.compile.run.Unit;
import utilisp.core.vm.Restart;
import utilisp.core.vm.Vm;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/**
 * Compiles one hot function or loop. The code assumes that all that the translation looked at stays
 * as it is; the pool has noted it all, and the unit watches it.
 */
final class HotCompiler implements Environment {
  /** A callee whose text has more conses than this is not worth an attempt at inlining. */
  private static final int MOST_INLINED_CONSES = 80;

  private final Jit jit;
  private final Vm vm;
  private final DatumPool pool;
  private final HotFunction function;
  private final Datum source;
  private final Datum name;
  private final MacroExpansions expansions;

  /** What the latest translation met. */
  private final Set<Datum> free = new LinkedHashSet<>();

  private final Set<Datum> inRegisters = new HashSet<>();
  private final Map<Datum, String> refusals = new LinkedHashMap<>();

  private HotCompiler(Jit jit, DatumPool pool, HotFunction function) {
    this.jit = jit;
    this.vm = jit.vm;
    this.pool = pool;
    this.function = function;
    this.source = pool.of(function.source());
    this.name = pool.of(function.name());
    this.expansions = new MacroExpansions(vm, pool, function.betsOnExpansions());
  }

  /**
   * Returns null if the function cannot be compiled. The program sees nothing of it: an error or a
   * full heap only ends the attempt.
   *
   * @param ephemeron gets what keeps the code alive
   */
  static @Nullable Unit compile(Jit jit, HotFunction function, RootBlock ephemeron) {
    Vm vm = jit.vm;
    int top = vm.roots.top;
    int targets = vm.exits.mark();
    int builtin = vm.builtin;
    boolean speculating = vm.speculating;
    vm.speculating = true;
    try (DatumPool pool = new DatumPool(vm.heap)) {
      Unit unit = new HotCompiler(jit, pool, function).build();
      unit.setOwner(function);
      ephemeron.words[0] = vm.heap.weakness.newEphemeron(function.source(), unit.piece(), Word.NIL);
      return unit;
    } catch (Refusal | Restart failure) {
      vm.exits.resetTo(top, targets);
      function.notes =
          List.of(
              failure instanceof Refusal
                  ? String.valueOf(failure.getMessage())
                  : "no room to compile it");
      return null;
    } finally {
      vm.speculating = speculating;
      vm.builtin = builtin;
    }
  }

  private Unit build() {
    if (!function.isLoop() && !(Meaning.of(vm, pool, source.word()) instanceof Meaning.Function)) {
      throw new Refusal("no longer a lambda expression");
    }
    Procedure procedure = translate();
    if (mode() == Mode.CLOSED && procedure.givesUp() && !new Flow(procedure).canReturn()) {
      function.becomeOpen();
      procedure = translate();
    }
    // Only closed code has speculating callers, whose registers might hide a variable from it.
    if (mode() == Mode.CLOSED && !function.isLoop() && shareFreeVariables()) {
      procedure = translate();
    }
    for (Datum variable : inRegisters) {
      pool.watch(variable, Aspect.PRIVACY);
    }
    List<String> notes = new ArrayList<>();
    for (Map.Entry<Datum, String> refusal : refusals.entrySet()) {
      notes.add(
          jit.log.describe(refusal.getKey().word()) + " is interpreted: " + refusal.getValue());
    }
    function.notes = notes;
    return BackEnd.build(
        vm, procedure, function.isLoop() ? pool.of(Word.NIL) : name, source, pool.watched());
  }

  private Procedure translate() {
    free.clear();
    inRegisters.clear();
    refusals.clear();
    function.inlines = false;
    return function.isLoop()
        ? Translator.rest(vm, pool, this, Word.fixnumValue(name.word()), source)
        : Translator.function(vm, pool, this, name, source);
  }

  /** Returns whether this code has taken any of them for private too. */
  private boolean shareFreeVariables() {
    boolean mistaken = false;
    for (Datum variable : free) {
      jit.shared().add(variable.word());
      mistaken |= inRegisters.contains(variable);
    }
    return mistaken;
  }

  @Override
  public Mode mode() {
    return function.mode();
  }

  @Override
  public Meaning meaning(Datum symbol) {
    return expansions.meaning(symbol);
  }

  @Override
  public Expansion expand(Datum form, Datum expander) {
    return expansions.expand(form, expander);
  }

  @Override
  public boolean isFresh(Datum datum) {
    return expansions.isFresh(datum);
  }

  @Override
  public boolean betsOnExpansions() {
    return function.betsOnExpansions();
  }

  @Override
  public boolean isDynamic(Datum binder, Datum variable) {
    if (jit.shared().contains(variable.word())) {
      return true;
    }
    inRegisters.add(variable);
    return false;
  }

  @Override
  public void readsFree(Datum variable) {
    free.add(variable);
  }

  @Override
  public void assignsFree(Datum variable) {
    free.add(variable);
  }

  @Override
  public boolean isSelf(Datum callee, Datum definition) {
    return callee == name && definition == source;
  }

  @Override
  public Operand link(Datum callee, Datum definition, int count) {
    if (definition.isCons()) {
      if (!LambdaList.of(definition).accepts(count)) {
        throw new Refusal("wrong number of arguments");
      }
      return new Operand.Held(jit.function(definition.word(), callee.word()).link);
    }
    Entry entry = Unit.entryOf(vm, definition.word(), count);
    if (entry == null) {
      throw new Refusal("a callee that cannot be linked");
    }
    return new Operand.Held(new CallLink(entry));
  }

  @Override
  public boolean isOpen(Datum callee, Datum definition) {
    return !definition.isCons() || jit.function(definition.word(), callee.word()).needsOpenCall();
  }

  @Override
  public boolean opensFunctionValues() {
    return function.opensFunctionValues();
  }

  @Override
  public boolean mayInline(Datum callee, Datum definition) {
    boolean worthIt =
        jit.mayInline()
            && jit.function(definition.word(), callee.word()).hasRun()
            && roomAfter(definition.word(), MOST_INLINED_CONSES) >= 0;
    function.inlines |= worthIt;
    return worthIt;
  }

  /** Takes a tree's conses from an allowance, and stops once that is negative. */
  private int roomAfter(int tree, int room) {
    for (; room >= 0 && vm.heap.isCons(tree); tree = vm.heap.cdr(tree)) {
      room = roomAfter(vm.heap.car(tree), room - 1);
    }
    return room;
  }

  /** The interpreter cannot be given a piece of an expansion that it would have made anew. */
  @Override
  public void refused(Datum form, Refusal refusal) {
    if (isFresh(form)) {
      throw refusal;
    }
    refusals.put(form, String.valueOf(refusal.getMessage()));
  }
}
