package utilisp.core.compile.hot;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.front.Environment;
import utilisp.core.compile.front.LambdaList;
import utilisp.core.compile.front.Meaning;
import utilisp.core.compile.front.Mode;
import utilisp.core.compile.front.Translator;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.Flow;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.jvm.BackEnd;
import utilisp.core.compile.run.Entry;
import utilisp.core.compile.run.Link;
import utilisp.core.compile.run.Unit;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Restart;
import utilisp.core.vm.Vm;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/**
 * Compiles one hot spot. The code assumes that every cons and every definition that the translation
 * looked at stays as it is; the pool has noted them all, and the unit watches them.
 */
final class HotCompiler implements Environment {
  private final Jit jit;
  private final Vm vm;
  private final DatumPool pool;
  private final Mode mode;
  private final Datum source;
  private final Datum name;
  private final Expansions expansions;
  private final Set<Datum> free = new LinkedHashSet<>();

  private HotCompiler(Jit jit, DatumPool pool, HotSpot spot, Mode mode) {
    this.jit = jit;
    this.vm = jit.vm;
    this.pool = pool;
    this.mode = mode;
    this.source = pool.of(spot.source());
    this.name = pool.of(spot.name());
    this.expansions = new Expansions(vm, pool);
  }

  /**
   * Returns null if the spot cannot be compiled in this mode. The program sees nothing of it: an
   * error or a full heap only ends the attempt.
   *
   * @param ephemeron gets what keeps the code alive
   */
  static @Nullable Unit compile(Jit jit, HotSpot spot, Mode mode, RootBlock ephemeron) {
    Vm vm = jit.vm;
    int top = vm.roots.top;
    int targets = vm.exits.mark();
    boolean speculating = vm.speculating;
    vm.speculating = true;
    try (DatumPool pool = new DatumPool(vm.heap)) {
      Unit unit = new HotCompiler(jit, pool, spot, mode).build();
      unit.setOwner(spot);
      ephemeron.words[0] = vm.heap.weakness.newEphemeron(spot.source(), unit.piece(), Word.NIL);
      return unit;
    } catch (Refusal | Restart failure) {
      vm.exits.resetTo(top, targets);
      return null;
    } finally {
      vm.speculating = speculating;
    }
  }

  private Unit build() {
    if (!name.isSymbol()) {
      Procedure rest = Translator.rest(vm, pool, this, Word.fixnumValue(name.word()), source);
      return BackEnd.build(vm, rest, pool.of(Word.NIL), source, pool.watched());
    }
    if (!(Meaning.of(vm, pool, source.word()) instanceof Meaning.Function)) {
      throw new Refusal("no longer a lambda expression");
    }
    Procedure procedure = Translator.function(vm, pool, this, source);
    if (mode == Mode.SPECULATIVE && !new Flow(procedure).canReturn()) {
      throw new Refusal("every path has effects");
    }
    if (shareFreeVariables()) {
      procedure = Translator.function(vm, pool, this, source);
    }
    return BackEnd.build(vm, procedure, name, source, pool.watched());
  }

  /** Returns whether any is new, and so may have been taken for private. */
  private boolean shareFreeVariables() {
    boolean any = false;
    for (Datum variable : free) {
      if (!jit.shared().contains(variable.word())) {
        jit.shared().add(variable.word());
        any = true;
      }
    }
    return any;
  }

  @Override
  public Mode mode() {
    return mode;
  }

  @Override
  public Meaning meaning(Datum symbol) {
    return expansions.meaning(symbol);
  }

  @Override
  public Datum expand(Datum form, Datum expander) {
    return expansions.expand(form, expander);
  }

  @Override
  public boolean isFresh(Datum datum) {
    return expansions.isFresh(datum);
  }

  @Override
  public boolean isDynamic(Datum binder, Datum variable) {
    if (mode == Mode.DYNAMIC || jit.shared().contains(variable.word())) {
      return true;
    }
    pool.watch(variable);
    return false;
  }

  @Override
  public void readsFree(Datum variable) {
    if (mode == Mode.SPECULATIVE) {
      free.add(variable);
    }
  }

  @Override
  public boolean isSelf(Datum callee, Datum function) {
    return callee == name && function == source;
  }

  @Override
  public Operand link(Datum callee, Datum function, int count) {
    if (function.isCons()) {
      if (!LambdaList.of(function).accepts(count)) {
        throw new Refusal("wrong number of arguments");
      }
      HotSpot spot = jit.spot(function.word(), callee.word());
      if (mode == Mode.SPECULATIVE && !spot.maySpeculate()) {
        throw new Refusal("a callee with effects");
      }
      return new Operand.Held(mode == Mode.DYNAMIC ? spot.link : spot.speculativeLink);
    }
    Entry entry = mode == Mode.DYNAMIC ? Unit.entryOf(vm, function.word(), count) : null;
    if (entry == null) {
      throw new Refusal("a callee that cannot be linked");
    }
    pool.watch(function); // Keeps it alive.
    return new Operand.Held(new Link(entry));
  }

  @Override
  public boolean permits(BuiltinInfo builtin) {
    return mode == Mode.DYNAMIC || builtin.readsOnly() || builtin.name().equals("throw");
  }

  /** The interpreter cannot be given a piece of an expansion that it would have made anew. */
  @Override
  public void refused(Datum form, Refusal refusal) {
    if (mode == Mode.DYNAMIC && isFresh(form)) {
      throw refusal;
    }
  }
}
