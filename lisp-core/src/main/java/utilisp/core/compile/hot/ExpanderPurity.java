package utilisp.core.compile.hot;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.front.Environment;
import utilisp.core.compile.front.Expansion;
import utilisp.core.compile.front.Meaning;
import utilisp.core.compile.front.Translator;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Mode;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/**
 * Finds the forms that a macro expander must not reach if it is to be run only once, and the
 * variables that it may read. It translates the expander, and all that it calls, in a world that
 * has only harmless built-ins; it keeps the refusals and throws the code away.
 */
final class ExpanderPurity implements Environment {
  /** What one function's own text uses. */
  private record Uses(Set<Datum> variables, Set<Datum> callees) {}

  private final MacroExpansions expansions;
  private final Vm vm;
  private final DatumPool pool;

  /** With the reasons. */
  private final Map<Datum, String> forbidden = new HashMap<>();

  /** A function is here also while it is being examined, which lets recursive functions pass. */
  private final Map<Datum, Uses> examined = new HashMap<>();

  private final Set<Datum> rejected = new HashSet<>();
  private Uses current = new Uses(new HashSet<>(), new HashSet<>());

  ExpanderPurity(MacroExpansions expansions) {
    this.expansions = expansions;
    this.vm = expansions.vm;
    this.pool = expansions.pool;
  }

  /** Why an expander may not reach a form; null if it may. */
  @Nullable String objectionTo(Datum form) {
    return forbidden.get(form);
  }

  /** Refuses an expander that must not be called at all; returns the variables that it may read. */
  Set<Datum> examine(Datum expander) {
    Set<Datum> variables = new LinkedHashSet<>();
    Datum lambda = examineFunction(expander);
    Deque<Datum> waiting = new ArrayDeque<>(lambda == null ? List.of() : List.of(lambda));
    Set<Datum> seen = new HashSet<>();
    while (!waiting.isEmpty()) {
      Datum function = waiting.pop();
      Uses uses = examined.get(function);
      if (uses != null && seen.add(function)) {
        variables.addAll(uses.variables());
        waiting.addAll(uses.callees());
      }
    }
    return variables;
  }

  /** Returns the lambda expression, if the function is one. */
  private @Nullable Datum examineFunction(Datum function) {
    Meaning meaning =
        function.isSymbol() ? meaning(function) : Meaning.of(vm, pool, function.word());
    if (meaning instanceof Meaning.Function lambda && lambda.function().isCons()) {
      examineLambda(lambda.function());
      return lambda.function();
    }
    if (!(meaning instanceof Meaning.Predefined builtin)) {
      throw new Refusal("calls compiled code, which may have effects");
    }
    requirePermit(builtin.info());
    return null;
  }

  private void examineLambda(Datum lambda) {
    if (rejected.contains(lambda)) {
      throw new Refusal("calls a function that cannot be examined");
    }
    if (examined.containsKey(lambda)) {
      return;
    }
    Uses outer = current;
    current = new Uses(new LinkedHashSet<>(), new HashSet<>());
    examined.put(lambda, current);
    try {
      for (Instruction instruction :
          Translator.function(vm, pool, this, pool.of(Word.NIL), lambda).code()) {
        watchConstants(instruction);
      }
    } catch (Refusal refusal) {
      examined.clear(); // They may have relied on this one.
      rejected.add(lambda);
      throw refusal;
    } finally {
      current = outer;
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
    return Mode.CLOSED;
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
  public boolean isDynamic(Datum binder, Datum variable) {
    return false;
  }

  @Override
  public void readsFree(Datum variable) {
    current.variables().add(variable);
  }

  @Override
  public void assignsFree(Datum variable) {
    throw new Refusal("assigns a variable that it has not bound");
  }

  @Override
  public boolean isSelf(Datum name, Datum function) {
    return false;
  }

  @Override
  public Operand link(Datum name, Datum function, int count) {
    Datum lambda = examineFunction(function);
    if (lambda != null) {
      current.callees().add(lambda);
    }
    return Operand.NIL;
  }

  @Override
  public void requirePermit(BuiltinInfo builtin) {
    if (!MacroExpansionTrial.canOversee(builtin)) {
      throw new Refusal("calls " + builtin.name());
    }
  }

  @Override
  public void refused(Datum form, Refusal refusal) {
    if (expansions.isFresh(form)) {
      throw refusal; // The trial will meet a new copy, which it would not know.
    }
    forbidden.put(form, String.valueOf(refusal.getMessage()));
  }
}
