package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.ir.Step;
import utilisp.core.compile.run.Linker;

/** Translates the argument forms of a call. */
final class Arguments {
  private final Translator translator;
  private final Emitter out;

  Arguments(Translator translator, Emitter out) {
    this.translator = translator;
    this.out = out;
  }

  List<Operand> of(Datum form, Datum callee) {
    return of(form, callee, Map.of());
  }

  /**
   * The values, for use at once. Where that is safe a value is a variable's own register, so that
   * tests of its type stay known.
   *
   * @param known by position, the values of forms that need no translating
   */
  List<Operand> of(Datum form, Datum callee, Map<Integer, Operand> known) {
    List<Operand> values = new ArrayList<>();
    List<Operand> copies = new ArrayList<>();
    int scopes = out.scopes.size();
    for (Datum cursor : form.cdr().tails()) {
      Operand value = known.get(values.size());
      Operand copy = value;
      if (value == null) {
        Emitter.Mark mark = out.mark();
        Register register =
            translator.into(cursor.car(), Step.Kind.ARGUMENT, step(form, callee, values, cursor));
        fallBackOnCopies(mark, values, copies);
        copy = register;
        value = borrow(form, out.sourceOf(mark, register), register);
      }
      values.add(value);
      copies.add(copy);
    }
    out.scopes.subList(scopes, out.scopes.size()).clear();
    return values;
  }

  private List<Operand> step(Datum form, Datum callee, List<Operand> earlier, Datum cursor) {
    if (!translator.mode.isHot()) {
      return List.of();
    }
    if (earlier.size() > Linker.MOST_ARGUMENTS) {
      throw new Refusal("too many arguments");
    }
    List<Operand> operands = new ArrayList<>();
    operands.add(Operand.constant(form));
    operands.add(Operand.constant(callee));
    operands.addAll(earlier);
    operands.add(Operand.constant(cursor));
    return List.copyOf(operands);
  }

  /** Hot code names the value in its checkpoints at once, so it cannot change its mind later. */
  private Operand borrow(Datum form, Operand source, Register copy) {
    if (!translator.mode.isHot() || !translator.variables.isVariable(source)) {
      return source;
    }
    if (translator.hindsight.mustCopy(form)) {
      return copy;
    }
    out.scopes.add(new Scope.Borrowed((Register) source, form));
    return source;
  }

  /** Drops the use of each variable that the code since the mark assigns. */
  private void fallBackOnCopies(Emitter.Mark mark, List<Operand> values, List<Operand> copies) {
    for (int i = 0; i < values.size() && !translator.mode.isHot(); i++) {
      if (values.get(i) instanceof Register used && out.isAssignedSince(mark, used)) {
        values.set(i, copies.get(i));
      }
    }
  }

  /** Puts the values into the root stack as they are made; returns the first cell. */
  Operand push(Datum form) {
    Operand first = out.cells(0);
    for (Datum argument : form.cdr().elements()) {
      Emitter.Mark mark = out.mark();
      Register value = translator.into(argument, Step.Kind.ARGUMENT, List.of());
      out.restore(mark);
      out.pushValues(List.of(value));
    }
    return first;
  }
}
