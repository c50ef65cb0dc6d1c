package utilisp.core.compile.front;

import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** What the head of a form stands for. */
public sealed interface Meaning {
  /** A special form. */
  record Special(SpecialForm form) implements Meaning {}

  /** A built-in function. */
  record Predefined(int id) implements Meaning {
    public BuiltinInfo info() {
      return BuiltinInfo.of(id);
    }
  }

  /** A macro. */
  record Macro(Datum expander) implements Meaning {}

  /** After {@code compile}, a predefined macro whose name a program may take for a function. */
  record YieldingMacro(Datum expander) implements Meaning {}

  /** A lambda expression or a code piece; or a symbol, to be looked up at each call. */
  record Function(Datum function) implements Meaning {}

  /** The meaning of what a definition cell holds, or of a head that is no symbol. */
  static Meaning of(Vm vm, DatumPool pool, int operator) {
    if (SpecialForm.isSpecial(operator)) {
      return new Special(SpecialForm.of(operator));
    }
    if (operator == Word.UNBOUND) {
      throw new Refusal("undefined function");
    }
    Datum datum = pool.of(operator);
    if (vm.heap.is(Kind.CODE, operator)) {
      return vm.codes.isPredefined(operator)
          ? new Predefined(vm.codes.entry(operator))
          : new Function(datum);
    }
    if (datum.isCons() && datum.car().word() == vm.symbol(Known.LAMBDA)) {
      return new Function(datum);
    }
    if (datum.isCons() && datum.car().word() == vm.symbol(Known.MACRO)) {
      return new Macro(datum.cdr());
    }
    throw new Refusal("illegal function");
  }
}
