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
import utilisp.core.vm.Vm;

/**
 * Expands macros for hot code. The interpreter expands at every evaluation, so doing it once is
 * right only if the expander is pure, and only until a cons that it could read changes.
 */
final class Expansions {
  /** No predefined macro looks deeper into its arguments than into the clauses of a {@code do}. */
  private static final int PREDEFINED_DEPTH = 3;

  private static final int MOST_CONSES = 100_000;
  private static final int MOST_PLACE_STEPS = 100;

  private final Vm vm;
  private final DatumPool pool;
  private final Purity comparing;
  private final Purity strict;
  private final Map<Datum, Datum> expansions = new HashMap<>();
  private final Set<Datum> fresh = new HashSet<>();

  Expansions(Vm vm, DatumPool pool) {
    this.vm = vm;
    this.pool = pool;
    this.comparing = new Purity(vm, pool, this, true);
    this.strict = new Purity(vm, pool, this, false);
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
      Trial trial = new Trial(vm, pool, examine(expander, form.cdr()));
      expansion = trial.run(expander, form.cdr());
      markFresh(expansion, trial.run(expander, form.cdr()));
      expansions.put(form, expansion);
    }
    return expansion;
  }

  /** Watches all that the expander can read, and returns what it must not do. */
  private Purity examine(Datum expander, Datum forms) {
    if (!vm.codes.isPredefinedCode(expander.word()) || !vm.codes.info(expander.word()).macro()) {
      Purity purity = watchWhole(forms) ? strict : comparing;
      purity.examine(expander);
      return purity;
    }
    BuiltinInfo info = vm.codes.info(expander.word());
    if (info.method().owner().equals(Places.class.getName()) && !info.pure() && forms.isCons()) {
      requirePurePlace(forms.car());
    } else if (!info.pure()) {
      throw new Refusal("a macro with effects");
    }
    watch(forms, PREDEFINED_DEPTH);
    return strict;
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

  /**
   * Has the code depend on every cons that can be reached from a datum. Returns whether there is a
   * string or a vector among it, whose content nothing watches.
   */
  boolean watchWhole(Datum tree) {
    Set<Datum> seen = new HashSet<>();
    Deque<Datum> waiting = new ArrayDeque<>(List.of(tree));
    boolean unwatched = false;
    while (!waiting.isEmpty()) {
      Datum datum = waiting.pop();
      if (datum.isCons() && seen.add(datum)) {
        waiting.push(datum.car());
        waiting.push(datum.cdr());
      }
      unwatched |= vm.heap.isString(datum.word()) || vm.heap.isVector(datum.word());
      if (seen.size() > MOST_CONSES) {
        throw new Refusal("too much to watch");
      }
    }
    return unwatched;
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
