package utilisp.core.compile.hot;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import utilisp.core.compile.front.Environment;
import utilisp.core.compile.front.Meaning;
import utilisp.core.compile.front.Mode;
import utilisp.core.compile.front.Translator;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Vm;

/**
 * Finds the forms that a macro expander must not reach if its value is to depend on its arguments
 * alone. It translates the expander, and all that it calls, in a world that has no free variables
 * and only pure built-ins; it keeps the refusals and throws the code away.
 */
final class Purity implements Environment {
  /** Harmless on conses that the expander has made, which a {@link Trial} checks. */
  private static final Set<String> STORING =
      Set.of("nreverse", "nconc", "rplaca", "rplacd", "delq");

  /** Pure where they meet no string and no vector. */
  private static final Set<String> COMPARING = Set.of("equal", "member", "assoc");

  private final Vm vm;
  private final DatumPool pool;
  private final Expansions expansions;
  private final boolean mayCompare;
  private final Set<Datum> forbidden = new HashSet<>();

  /**
   * True also while the function is being examined, which is what lets recursive functions pass.
   */
  private final Map<Datum, Boolean> verdicts = new HashMap<>();

  Purity(Vm vm, DatumPool pool, Expansions expansions, boolean mayCompare) {
    this.mayCompare = mayCompare;
    this.vm = vm;
    this.pool = pool;
    this.expansions = expansions;
  }

  boolean forbids(Datum form) {
    return forbidden.contains(form);
  }

  /** Refuses a function argument that must not be called at all. */
  void examine(Datum function) {
    Meaning meaning =
        function.isSymbol() ? meaning(function) : Meaning.of(vm, pool, function.word());
    if (meaning instanceof Meaning.Function lambda && lambda.function().isCons()) {
      examineLambda(lambda.function());
    } else if (!(meaning instanceof Meaning.Predefined builtin && permits(builtin.info()))) {
      throw new Refusal("a function that may have effects");
    }
  }

  private void examineLambda(Datum lambda) {
    Boolean verdict = verdicts.putIfAbsent(lambda, true);
    if (verdict != null && !verdict) {
      throw new Refusal("a function with effects");
    }
    try {
      if (verdict == null) {
        Translator.function(vm, pool, this, lambda).code().forEach(this::watchConstants);
      }
    } catch (Refusal refusal) {
      verdicts.values().removeIf(pure -> pure); // They may have relied on this one.
      verdicts.put(lambda, false);
      throw refusal;
    }
  }

  private void watchConstants(Instruction instruction) {
    for (Operand operand : instruction.operands()) {
      if (operand instanceof Operand.Quote quote) {
        expansions.watchWhole(quote.datum());
      }
    }
  }

  @Override
  public Mode mode() {
    return Mode.SPECULATIVE;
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
  public boolean isDynamic(Datum binder, Datum variable) {
    return false;
  }

  @Override
  public void readsFree(Datum variable) {
    throw new Refusal("a free variable");
  }

  @Override
  public boolean isSelf(Datum name, Datum function) {
    return false;
  }

  @Override
  public Operand link(Datum name, Datum function, int count) {
    examine(function);
    return Operand.NIL;
  }

  @Override
  public boolean permits(BuiltinInfo builtin) {
    return builtin.pure()
        || STORING.contains(builtin.name())
        || (mayCompare && COMPARING.contains(builtin.name()));
  }

  @Override
  public void refused(Datum form, Refusal refusal) {
    if (expansions.isFresh(form)) {
      throw refusal; // The trial will meet a new copy, which it would not know.
    }
    forbidden.add(form);
  }
}
