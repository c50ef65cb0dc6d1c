package utilisp.core.compile.hot;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import utilisp.core.compile.front.Meaning;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.macro.Places;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Restart;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;

/**
 * Expands macros for hot code. The interpreter expands at every evaluation, so doing it once is
 * right only if the expander is pure, and only until a cons that it could read changes.
 */
final class Expansions {
  /** No predefined macro looks deeper into its arguments than into the clauses of a {@code do}. */
  private static final int PREDEFINED_DEPTH = 3;

  private static final int MOST_CONSES = 100_000;
  private static final int MOST_PLACE_STEPS = 100;

  private final Jit jit;
  private final Vm vm;
  private final DatumPool pool;
  private final Purity purity;
  private final Map<Datum, Datum> expansions = new HashMap<>();
  private final Set<Datum> fresh = new HashSet<>();
  private final Set<Datum> watchedWhole = new HashSet<>();

  Expansions(Jit jit, DatumPool pool) {
    this.jit = jit;
    this.vm = jit.vm;
    this.pool = pool;
    this.purity = new Purity(vm, pool, this);
  }

  Meaning meaning(Datum symbol) {
    pool.watch(symbol);
    return Meaning.of(vm, pool, vm.heap.definition(symbol.word()));
  }

  boolean isFresh(Datum datum) {
    return fresh.contains(datum);
  }

  Datum expand(Datum form, Datum expander) {
    Datum expansion = expansions.get(form);
    if (expansion == null) {
      requirePure(expander, form.cdr());
      expansion = run(expander, form.cdr());
      markFresh(expansion, run(expander, form.cdr()));
      expansions.put(form, expansion);
    }
    return expansion;
  }

  private void requirePure(Datum expander, Datum forms) {
    if (vm.heap.is(Kind.CODE, expander.word()) && vm.codes.isPredefined(expander.word())) {
      BuiltinInfo info = vm.codes.info(expander.word());
      if (!info.pure()) {
        if (!info.method().owner().equals(Places.class.getName()) || !forms.isCons()) {
          throw new Refusal("a macro with effects");
        }
        requirePurePlace(forms.car());
      }
      if (info.macro()) {
        watch(forms, PREDEFINED_DEPTH);
        return;
      }
    } else {
      purity.require(expander);
    }
    watchWhole(forms);
  }

  /** {@code setl} is pure if all the macros that lead to a plain place are. */
  private void requirePurePlace(Datum place) {
    for (int step = 0; !Places.isPlainPlace(vm, place.word()); step++) {
      if (step == MOST_PLACE_STEPS
          || !place.isCons()
          || !place.car().isSymbol()
          || !(meaning(place.car()) instanceof Meaning.Macro macro)) {
        throw new Refusal("a place that cannot be assigned");
      }
      place = expand(place, macro.expander());
    }
    if (place.isCons()) {
      pool.watch(place.car());
    }
  }

  private void watch(Datum list, int depth) {
    for (Datum element : depth == 0 ? List.<Datum>of() : list.elements()) {
      watch(element, depth - 1);
    }
  }

  /** Has the code depend on every cons that can be reached from a datum. */
  void watchWhole(Datum tree) {
    Deque<Datum> waiting = new ArrayDeque<>();
    waiting.push(tree);
    while (!waiting.isEmpty()) {
      Datum datum = waiting.pop();
      if (datum.isCons() && watchedWhole.add(datum)) {
        waiting.push(datum.car());
        waiting.push(datum.cdr());
      }
      if (watchedWhole.size() > MOST_CONSES) {
        throw new Refusal("too much to watch");
      }
    }
  }

  private Datum run(Datum expander, Datum forms) {
    int top = vm.roots.top;
    int targets = vm.exits.mark();
    jit.beginTrial();
    try {
      return pool.of(vm.call(expander.word(), forms.word()));
    } catch (Restart restart) {
      vm.exits.resetTo(top, targets);
      throw new Refusal("a macro call that fails");
    }
  }

  /** What two expansions of one call do not share was made by the expander. */
  private void markFresh(Datum one, Datum other) {
    Deque<Datum> pairs = new ArrayDeque<>();
    pairs.push(other);
    pairs.push(one);
    while (!pairs.isEmpty()) {
      Datum a = pairs.pop();
      Datum b = pairs.pop();
      if (a != b && fresh.add(a) && a.isCons()) {
        pairs.push(pool.of(vm.heap.cdr(b.word())));
        pairs.push(a.cdr());
        pairs.push(pool.of(vm.heap.car(b.word())));
        pairs.push(a.car());
      }
    }
  }
}
