package utilisp.core.compile;

import java.util.HashSet;
import java.util.Set;
import utilisp.core.compile.front.Expansion;
import utilisp.core.compile.front.Meaning;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.eval.SpecialForm;
import utilisp.core.macro.Originals;
import utilisp.core.symbol.Symbols;
import utilisp.core.vm.Known;
import utilisp.core.vm.Restart;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** Makes the decisions of {@code compile} from the Lisp as it now is, and notes them down. */
final class LexicalCompiler extends Recipe {
  /** Why a function cannot be compiled, with the innermost form at fault. */
  static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    final transient Datum form;

    Failure(String reason, Datum form) {
      super(reason, null, false, false);
      this.form = form;
    }
  }

  private final Datum name;
  private final Warnings warnings;
  private final Set<Datum> predefinedVariables = new HashSet<>();
  private boolean doubtful;

  LexicalCompiler(Vm vm, DatumPool pool, Datum lambda, Datum name, Datum self) {
    super(vm, pool, lambda, self);
    this.name = name;
    this.warnings = new Warnings(vm);
    for (Known known : Known.values()) {
      if (known.isVariable()) {
        predefinedVariables.add(pool.of(vm.symbol(known)));
      }
    }
  }

  Datum compile() {
    try {
      return build(name);
    } catch (Refusal refusal) {
      throw new Failure(String.valueOf(refusal.getMessage()), lambda);
    }
  }

  @Override
  public Meaning meaning(Datum symbol) {
    if (vm.heap.definition(symbol.word()) == Word.UNBOUND && symbol != self && !doubtful) {
      warnings.warn("assumed non-macro", symbol, name);
    }
    return argumentMeaning(symbol);
  }

  @Override
  public Meaning argumentMeaning(Datum symbol) {
    int definition = vm.heap.definition(symbol.word());
    boolean fixed =
        Word.isMarker(definition)
            ? SpecialForm.isSpecial(definition)
            : isMacro(definition) || isOwnPredefinedCode(symbol, definition);
    Meaning meaning = fixed ? Meaning.of(vm, pool, definition) : new Meaning.Function(symbol);
    if (meaning instanceof Meaning.Macro macro && isLaterBuiltin(macro.expander().word())) {
      meaning = new Meaning.YieldingMacro(macro.expander());
    }
    noteHead(symbol, meaning);
    return meaning;
  }

  private boolean isLaterBuiltin(int code) {
    return vm.codes.isPredefinedCode(code) && !FixedNames.contains(vm.codes.info(code));
  }

  private boolean isMacro(int definition) {
    return vm.heap.isCons(definition) && vm.heap.car(definition) == vm.symbol(Known.MACRO);
  }

  private boolean isOwnPredefinedCode(Datum symbol, int definition) {
    return vm.codes.isPredefinedCode(definition)
        && !isLaterBuiltin(definition)
        && vm.codes.name(definition) == Originals.publicName(vm, symbol.word())
        && !hasProperty(symbol, Known.REDEFINE);
  }

  @Override
  public Expansion expand(Datum form, Datum expander) {
    Datum expansion = doubtful ? replacementOf(form) : null;
    if (expansion == null) {
      boolean mayMisfit =
          doubtful ? vm.codes.isPredefinedCode(expander.word()) : isLaterBuiltin(expander.word());
      expansion =
          mayMisfit
              ? expandSilently(form, expander)
              : pool.of(vm.call(expander.word(), form.cdr().word()));
    }
    return Expansion.of(noteReplacement(form, expansion));
  }

  /**
   * The form may be meant as the call of a function, so an error in its shape is only a refusal.
   */
  private Datum expandSilently(Datum form, Datum expander) {
    int top = vm.roots.top;
    int targets = vm.exits.mark();
    vm.speculating = true;
    try {
      return pool.of(vm.codes.call(expander.word(), vm.heap.push(form.cdr().word()), 1));
    } catch (Restart restart) {
      if (!vm.safePoints.hasInterruptWaiting()) {
        throw new Refusal("malformed form");
      }
    } finally {
      vm.speculating = false;
      vm.exits.resetTo(top, targets);
    }
    // An interrupt has cut the attempt short, which says nothing about the form.
    return pool.of(vm.call(expander.word(), form.cdr().word()));
  }

  @Override
  public void setDoubtful(boolean doubtful) {
    this.doubtful = doubtful;
  }

  @Override
  public Datum functionValue(Datum form, Datum x) {
    if (!x.isCons() || x.car().word() != vm.symbol(Known.LAMBDA)) {
      return x;
    }
    return noteReplacement(
        form, new LexicalCompiler(vm, pool, x, name, pool.of(Word.NIL)).compile());
  }

  @Override
  public boolean isDynamic(Datum binder, Datum variable) {
    if (isSpecial(variable)) {
      noteSpecial(binder, variable);
    }
    return super.isDynamic(binder, variable);
  }

  @Override
  public void readsFree(Datum variable) {
    if (!isSpecial(variable) && !doubtful) {
      warnings.warn("assumed special", variable, name);
      Symbols.putprop(vm, variable.word(), Word.T, vm.symbol(Known.SPECIAL));
    }
  }

  private boolean isSpecial(Datum variable) {
    return predefinedVariables.contains(variable) || hasProperty(variable, Known.SPECIAL);
  }

  private boolean hasProperty(Datum symbol, Known indicator) {
    return Symbols.get(vm, symbol.word(), vm.symbol(indicator)) != Word.NIL;
  }

  @Override
  public void refused(Datum form, Refusal refusal) {
    throw new Failure(String.valueOf(refusal.getMessage()), form);
  }
}
