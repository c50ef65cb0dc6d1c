package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.ir.Step;
import utilisp.core.eval.Patterns;
import utilisp.core.eval.SpecialForm;
import utilisp.gc.Word;

/** Translates the special forms that choose. */
final class Conditionals {
  private static final int MOST_PATTERN_NESTING = 1000;

  private record Part(Datum variable, Register value) {}

  private final Translator translator;
  private final Emitter out;

  Conditionals(Translator translator, Emitter out) {
    this.translator = translator;
    this.out = out;
  }

  void and(Datum forms, Destination destination) {
    if (!forms.isCons()) {
      out.deliver(Operand.T, destination);
      return;
    }
    Label failed = new Label();
    Label done = new Label();
    for (Datum cursor : forms.tails()) {
      if (cursor.cdr().isCons()) {
        require(to -> translator.part(SpecialForm.AND, cursor, to), failed);
      } else {
        translator.part(SpecialForm.AND, cursor, destination);
      }
    }
    out.jump(done);
    out.place(failed);
    endWithNil(destination, done);
  }

  void or(Datum forms, Destination destination) {
    Label done = new Label();
    if (!forms.isCons()) {
      out.deliver(Operand.NIL, destination);
    }
    for (Datum cursor : forms.tails()) {
      if (cursor.cdr().isCons()) {
        deliverIfTrue(to -> translator.part(SpecialForm.OR, cursor, to), destination, done);
      } else {
        translator.part(SpecialForm.OR, cursor, destination);
      }
    }
    out.place(done);
  }

  void cond(Datum clauses, Destination destination) {
    Label done = new Label();
    for (Datum cursor : clauses.tails()) {
      Datum clause = cursor.car();
      if (clause.isCons() && clause.cdr().isCons()) {
        Label next = new Label();
        require(to -> test(cursor, to), next);
        translator.body(clause.cdr(), destination);
        out.jump(done);
        out.place(next);
      } else {
        deliverIfTrue(to -> test(cursor, to), destination, done);
      }
    }
    endWithNil(destination, done);
  }

  /** The test of the clause that a cursor is at. */
  private void test(Datum cursor, Destination destination) {
    Datum test = Translator.first(cursor.car());
    Emitter.Mark mark = out.mark();
    out.checkpoints.push(
        Step.Kind.TEST, Operand.constant(cursor.car().cdr()), Operand.constant(cursor));
    translator.form(test, destination);
    out.restore(mark);
  }

  void selectq(Datum parts, Destination destination) {
    Operand key = translator.valueOfPart(SpecialForm.SELECTQ, parts);
    Label done = new Label();
    for (Datum clause : parts.cdr().elements()) {
      Datum keys = Translator.first(clause);
      Label chosen = new Label();
      Label next = new Label();
      if (keys.word() != Word.T) {
        for (Datum candidate : keys.isCons() ? keys.elements() : List.of(keys)) {
          out.jumpIf(Op.EQ, chosen, key, Operand.constant(candidate));
        }
        out.jump(next);
      }
      out.place(chosen);
      translator.body(clause.cdr(), destination);
      out.jump(done);
      out.place(next);
    }
    endWithNil(destination, done);
  }

  void match(Datum forms, Destination destination) {
    Operand key = translator.valueOfPart(SpecialForm.MATCH, forms);
    Label done = new Label();
    for (Datum clause : forms.cdr().elements()) {
      Emitter.Mark mark = out.mark();
      Label next = new Label();
      List<Part> parts = new ArrayList<>();
      fit(Translator.first(clause), key, parts, next, 0);
      for (Part part : parts) {
        translator.variables.bind(clause, part.variable(), part.value());
      }
      translator.variables.within(mark, destination, inner -> translator.body(clause.cdr(), inner));
      out.jump(done);
      out.place(next);
    }
    endWithNil(destination, done);
  }

  /** Tests the whole pattern before anything is bound, so that a misfit has nothing to undo. */
  private void fit(Datum pattern, Operand x, List<Part> parts, Label misfit, int nesting) {
    if (nesting > MOST_PATTERN_NESTING) {
      throw new Refusal("pattern too large");
    }
    if (pattern.isCons()) {
      Datum car = pattern.car();
      Datum cdr = pattern.cdr();
      if (Patterns.isQuotation(translator.vm, pattern.word())) {
        out.jumpUnless(Op.EQ, misfit, x, Operand.constant(cdr.car()));
      } else {
        out.jumpUnless(Op.IS_CONS, misfit, x);
        fit(car, out.compute(Op.CAR, x), parts, misfit, nesting + 1);
        fit(cdr, out.compute(Op.CDR, x), parts, misfit, nesting + 1);
      }
    } else if (!pattern.isSymbol() || pattern.isNil()) {
      out.jumpUnless(Op.EQ, misfit, x, Operand.constant(pattern));
    } else if (pattern.word() != Word.T) {
      parts.add(new Part(pattern, out.compute(Op.MOVE, x)));
    }
  }

  /** Goes on if the form is true, and otherwise jumps. */
  private void require(Consumer<Destination> form, Label otherwise) {
    Label holds = new Label();
    form.accept(new Destination.Choice(holds, otherwise));
    out.place(holds);
  }

  private void deliverIfTrue(Consumer<Destination> form, Destination destination, Label done) {
    if (destination instanceof Destination.Into into) {
      form.accept(new Destination.Into(into.register()));
      out.jumpUnless(Op.EQ, done, into.register(), Operand.NIL);
      return;
    }
    Label next = new Label();
    Label yes = destination instanceof Destination.Choice choice ? choice.yes() : done;
    form.accept(new Destination.Choice(yes, next));
    out.place(next);
  }

  private void endWithNil(Destination destination, Label done) {
    out.deliver(Operand.NIL, destination);
    out.place(done);
  }
}
