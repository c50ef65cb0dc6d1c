package utilisp.core.compile.hot;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import utilisp.core.compile.front.Expansion;
import utilisp.core.compile.front.Meaning;
import utilisp.core.compile.ir.Aspect;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.macro.Assignments;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;

/**
 * Expands macros for one compilation of hot code. The interpreter expands at every evaluation, so
 * doing it once is right only if the expander has no effects that the code cannot have in its
 * place, and only until something that it read changes.
 */
final class MacroExpansions {
  /** No predefined macro looks deeper into its arguments than into the clauses of a {@code do}. */
  private static final int PREDEFINED_DEPTH = 3;

  /** But {@code check} looks at up to so many parts of its form. */
  private static final int CHECKED_DEPTH = 64;

  private static final int MOST_CONSES = 50_000;
  private static final int MOST_PLACE_STEPS = 100;

  final Vm vm;
  final DatumPool pool;
  final MacroExpansionTrial.Budget budget = new MacroExpansionTrial.Budget();

  /** The strings within reach of the expanders, which are watched once one compares data. */
  final Set<Datum> strings = new LinkedHashSet<>();

  /** Whether a vector is within their reach, whose elements nothing watches. */
  boolean reachesVector;

  private final ExpanderPurity purity;
  private final boolean trustsVariables;
  private final Map<Datum, Expansion> expansions = new HashMap<>();
  private final Map<Datum, Refusal> refusals = new HashMap<>();
  private final Set<Datum> fresh = new HashSet<>();
  private final Set<Datum> watchedWhole = new HashSet<>();

  MacroExpansions(Vm vm, DatumPool pool, boolean trustsVariables) {
    this.vm = vm;
    this.pool = pool;
    this.trustsVariables = trustsVariables;
    this.purity = new ExpanderPurity(this);
  }

  Meaning meaning(Datum symbol) {
    pool.watch(symbol, Aspect.DEFINITION);
    return Meaning.of(vm, pool, vm.heap.definition(symbol.word()));
  }

  boolean isFresh(Datum datum) {
    return fresh.contains(datum);
  }

  Expansion expand(Datum form, Datum expander) {
    Refusal earlier = refusals.get(form);
    if (earlier != null) {
      throw earlier;
    }
    Expansion expansion = expansions.get(form);
    try {
      if (expansion == null) {
        expansion = tryExpander(expander, form.cdr());
        expansions.put(form, expansion);
      }
    } catch (Refusal refusal) {
      refusals.put(form, refusal);
      throw refusal;
    }
    return expansion;
  }

  private Expansion tryExpander(Datum expander, Datum forms) {
    Map<Datum, Datum> variables = new LinkedHashMap<>();
    for (Datum variable : examine(expander, forms)) {
      if (!trustsVariables) {
        throw new Refusal("its expander reads a variable that keeps changing");
      }
      Datum value = pool.of(vm.heap.value(variable.word()));
      watchWhole(value);
      variables.put(variable, value);
    }
    MacroExpansionTrial trial = new MacroExpansionTrial(this, purity);
    Datum expansion = trial.run(expander, forms);
    markFresh(expansion, new MacroExpansionTrial(this, purity).run(expander, forms));
    return new Expansion(expansion, trial.gensyms(), trial.gensymPrefix(), variables);
  }

  /** Watches the text that the expander can read; returns the variables that it may use free. */
  private Set<Datum> examine(Datum expander, Datum forms) {
    if (!vm.codes.isPredefinedCode(expander.word()) || !vm.codes.info(expander.word()).macro()) {
      watchWhole(forms);
      return purity.examine(expander);
    }
    BuiltinInfo info = vm.codes.info(expander.word());
    watch(forms, PREDEFINED_DEPTH);
    // Whether these two are redefined decides which names some expansions use.
    pool.watch(pool.of(vm.symbol(Known.ADD)), Aspect.DEFINITION);
    pool.watch(pool.of(vm.symbol(Known.PRINC)), Aspect.DEFINITION);
    if (info.pure()) {
      return Set.of();
    }
    if (info.method().owner().equals(Assignments.class.getName()) && forms.isCons()) {
      return examinePlace(forms.car());
    }
    if (info.name().equals("check")) {
      watchWhole(forms);
      watchOperators(forms, CHECKED_DEPTH);
      return Set.of();
    }
    throw new Refusal("a macro with effects");
  }

  /** {@code check} shows the operands of functions, so it asks what each operator is. */
  private void watchOperators(Datum form, int depth) {
    if (form.isCons() && form.car().isSymbol()) {
      pool.watch(form.car(), Aspect.DEFINITION);
    }
    for (Datum part : depth == 0 ? List.<Datum>of() : form.elements()) {
      budget.spend();
      watchOperators(part, depth - 1);
    }
  }

  /** {@code setl} is pure if all the macros that lead to a plain place are. */
  private Set<Datum> examinePlace(Datum place) {
    Set<Datum> variables = new LinkedHashSet<>();
    for (int step = 0; !Assignments.isPlainPlace(vm, place.word()); step++) {
      if (step == MOST_PLACE_STEPS
          || !place.isCons()
          || !place.car().isSymbol()
          || !(meaning(place.car()) instanceof Meaning.Macro macro)) {
        throw new Refusal("a place that cannot be assigned");
      }
      Expansion expansion = expand(place, macro.expander());
      variables.addAll(expansion.variables().keySet());
      place = expansion.form();
    }
    if (place.isCons()) {
      pool.watch(place.car(), Aspect.DEFINITION);
    }
    return variables;
  }

  private void watch(Datum list, int depth) {
    for (Datum element : depth == 0 ? List.<Datum>of() : list.elements()) {
      budget.spend();
      watch(element, depth - 1);
    }
  }

  /** Has the code depend on every cons that can be reached from a datum. */
  void watchWhole(Datum tree) {
    Deque<Datum> waiting = new ArrayDeque<>(List.of(tree));
    while (!waiting.isEmpty()) {
      Datum datum = waiting.pop();
      if (watchedWhole.size() > MOST_CONSES) {
        throw new Refusal("too much to watch");
      }
      if (datum.isCons() && watchedWhole.add(datum)) {
        waiting.push(datum.car());
        waiting.push(datum.cdr());
      } else if (!datum.isImmediate() && datum.kind() == Kind.STRING) {
        strings.add(datum);
      } else if (!datum.isImmediate() && datum.kind() == Kind.VECTOR) {
        reachesVector = true;
      }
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
      if (a != b && (a.kind() != b.kind() || a.isImmediate())) {
        throw new Refusal("its expander does not always give the same form");
      }
      if (a != b && fresh.add(a) && a.isCons()) {
        pairs.push(pool.of(vm.heap.cdr(b.word())));
        pairs.push(a.cdr());
        pairs.push(pool.of(vm.heap.car(b.word())));
        pairs.push(a.car());
      }
    }
  }
}
