package utilisp.core.compile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.front.Environment;
import utilisp.core.compile.front.Expansion;
import utilisp.core.compile.front.Meaning;
import utilisp.core.compile.front.Translator;
import utilisp.core.compile.ir.Aspect;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.Mode;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.jvm.BackEnd;
import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Word;

/**
 * A lambda expression with every decision that {@code compile} made about it, so that the same code
 * can be made again when macros and declarations have long changed. An image holds this in place of
 * bytecode, which makes it a stored format. As Lisp data it is a list of five:
 *
 * <ol>
 *   <li>the lambda expression;
 *   <li>the symbol by which the function calls itself, or {@code nil};
 *   <li>pairs of a head symbol and its meaning: a special form's name as a string, a predefined
 *       code piece, or {@code t} for a macro; for a macro that yields to a later definition, the
 *       code piece of its expander. Any other head is looked up at each call;
 *   <li>pairs of a macro call or a {@code function} form, by identity, and what stands for it;
 *   <li>pairs of a list that binds a special variable, by identity, and that variable.
 * </ol>
 *
 * <p>As an environment it answers from those decisions; {@link LexicalCompiler} makes them.
 */
class Recipe implements Environment {

  final Vm vm;
  final DatumPool pool;
  final Datum lambda;
  final Datum self;

  private final Map<Datum, Datum> heads = new HashMap<>();
  private final Map<Datum, Datum> replacements = new HashMap<>();
  private final Set<List<Datum>> specials = new HashSet<>();
  private final Map<Datum, Integer> callees = new HashMap<>();

  Recipe(Vm vm, DatumPool pool, Datum lambda, Datum self) {
    this.vm = vm;
    this.pool = pool;
    this.lambda = lambda;
    this.self = self;
  }

  static Recipe read(Vm vm, DatumPool pool, Datum data) {
    List<Datum> parts = data.elements();
    if (parts.size() != 5 || !parts.get(0).isCons()) {
      throw new Refusal("damaged code piece");
    }
    Recipe recipe = new Recipe(vm, pool, parts.get(0), parts.get(1));
    for (Datum pair : pairs(parts.get(2))) {
      recipe.heads.put(pair.car(), pair.cdr());
    }
    for (Datum pair : pairs(parts.get(3))) {
      recipe.noteReplacement(pair.car(), pair.cdr());
    }
    for (Datum pair : pairs(parts.get(4))) {
      recipe.noteSpecial(pair.car(), pair.cdr());
    }
    return recipe;
  }

  private static List<Datum> pairs(Datum list) {
    List<Datum> pairs = list.elements();
    if (!pairs.stream().allMatch(Datum::isCons)) {
      throw new Refusal("damaged code piece");
    }
    return pairs;
  }

  /** Makes the code piece. */
  final Datum build(Datum name) {
    Procedure procedure = Translator.function(vm, pool, this, name, lambda);
    return pool.of(BackEnd.build(vm, procedure, name, write(), callees).piece());
  }

  private Datum write() {
    List<Datum> bindings = new ArrayList<>();
    for (List<Datum> binding : specials) {
      bindings.add(cons(binding.get(0), binding.get(1)));
    }
    return list(List.of(lambda, self, list(heads), list(replacements), list(bindings)));
  }

  private Datum list(Map<Datum, Datum> map) {
    return list(map.entrySet().stream().map(pair -> cons(pair.getKey(), pair.getValue())).toList());
  }

  private Datum list(List<Datum> elements) {
    Datum list = pool.of(Word.NIL);
    for (int i = elements.size() - 1; i >= 0; i--) {
      list = cons(elements.get(i), list);
    }
    return list;
  }

  private Datum cons(Datum car, Datum cdr) {
    return pool.of(vm.heap.cons(car.word(), cdr.word()));
  }

  final void noteHead(Datum symbol, Meaning meaning) {
    if (heads.containsKey(symbol)) {
      return;
    }
    if (meaning instanceof Meaning.Special special) {
      heads.put(symbol, pool.of(Boxes.newString(vm.heap, special.form().lispName())));
    } else if (meaning instanceof Meaning.Predefined predefined) {
      heads.put(symbol, pool.of(vm.codes.builtin(predefined.id())));
    } else if (meaning instanceof Meaning.Macro) {
      heads.put(symbol, pool.of(Word.T));
    } else if (meaning instanceof Meaning.YieldingMacro macro) {
      heads.put(symbol, macro.expander());
    }
  }

  final Datum noteReplacement(Datum form, Datum replacement) {
    replacements.put(form, replacement);
    return replacement;
  }

  final @Nullable Datum replacementOf(Datum form) {
    return replacements.get(form);
  }

  final void noteSpecial(Datum binder, Datum variable) {
    specials.add(List.of(binder, variable));
  }

  @Override
  public final Mode mode() {
    return Mode.LEXICAL;
  }

  @Override
  public Meaning meaning(Datum symbol) {
    Datum meaning = heads.get(symbol);
    if (meaning == null) {
      return new Meaning.Function(symbol);
    }
    if (vm.heap.isString(meaning.word())) {
      for (SpecialForm form : SpecialForm.values()) {
        if (form.lispName().equals(Boxes.text(vm.heap, meaning.word()))) {
          return new Meaning.Special(form);
        }
      }
    }
    if (vm.codes.isPredefinedCode(meaning.word()) && vm.codes.info(meaning.word()).macro()) {
      return new Meaning.YieldingMacro(meaning);
    }
    return meaning.isSymbol() ? new Meaning.Macro(meaning) : Meaning.of(vm, pool, meaning.word());
  }

  @Override
  public Expansion expand(Datum form, Datum expander) {
    Datum expansion = replacements.get(form);
    if (expansion == null) {
      throw new Refusal("a macro call that was altered after it was compiled");
    }
    return Expansion.of(expansion);
  }

  @Override
  public Datum functionValue(Datum form, Datum x) {
    return replacements.getOrDefault(form, x);
  }

  @Override
  public boolean isDynamic(Datum binder, Datum variable) {
    return specials.contains(List.of(binder, variable));
  }

  @Override
  public void readsFree(Datum variable) {}

  @Override
  public final boolean isSelf(Datum name, Datum function) {
    return name == self && !self.isNil();
  }

  @Override
  public final Operand link(Datum name, Datum function, int count) {
    callees.put(name, Aspect.DEFINITION.bit);
    return new Operand.LinkTo(name, count);
  }

  @Override
  public void refused(Datum form, Refusal refusal) {
    throw refusal;
  }
}
