package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.ir.Step;
import utilisp.core.eval.Patterns;
import utilisp.core.eval.SpecialForm;

/** Translates the reading, assigning and binding of variables. */
final class Variables {
  private static final int BINDING_WORDS = 2;

  private final Translator translator;
  private final Emitter out;

  Variables(Translator translator, Emitter out) {
    this.translator = translator;
    this.out = out;
  }

  Operand read(Datum symbol) {
    return read(
        symbol, () -> out.checkpoints.retry(Step.Kind.EVALUATE, List.of(Operand.constant(symbol))));
  }

  /** Hot code runs {@code retry} if the variable has no value. */
  private Operand read(Datum symbol, Runnable retry) {
    Operand value = valueOrUnbound(symbol);
    if (!(find(symbol) instanceof Scope.Lexical)) {
      Runnable fail =
          () -> out.callQuietly(null, Op.FAIL_UNBOUND, List.of(Operand.constant(symbol)));
      out.when(Op.EQ, translator.mode.isHot() ? retry : fail, value, Operand.UNBOUND);
    }
    return value;
  }

  Operand valueOrUnbound(Datum symbol) {
    Scope scope = find(symbol);
    if (scope instanceof Scope.Lexical lexical) {
      return lexical.register();
    }
    if (scope == null) {
      translator.environment.readsFree(requireLasting(symbol));
    }
    return out.compute(Op.VALUE, Operand.constant(symbol));
  }

  private void assign(Datum symbol, Operand value) {
    Scope scope = find(requireVariable(symbol));
    out.checkpoints.noteEffect();
    if (scope instanceof Scope.Lexical lexical) {
      recallLoans(lexical.register());
      out.move(lexical.register(), value);
      return;
    }
    if (scope == null) {
      translator.environment.assignsFree(requireLasting(symbol));
    }
    out.perform(Op.SET_VALUE, Operand.constant(symbol), value);
  }

  private void recallLoans(Register register) {
    for (Scope scope : out.scopes) {
      if (scope instanceof Scope.Borrowed loan && loan.register().number() == register.number()) {
        translator.hindsight.copyIn(loan.borrower());
      }
    }
  }

  /** Whether an operand is the register of a variable. */
  boolean isVariable(Operand operand) {
    for (Scope scope : out.scopes) {
      if (scope instanceof Scope.Lexical lexical
          && operand instanceof Register register
          && lexical.register().number() == register.number()) {
        return true;
      }
    }
    return false;
  }

  /** Binds until the emitter is restored; a lexical variable takes the register over. */
  void bind(Datum binder, Datum symbol, Register value) {
    Operand constant = Operand.constant(requireVariable(symbol));
    if (translator.hindsight.isExposed(binder)
        || translator.environment.isDynamic(binder, symbol)) {
      out.perform(Op.NEED_WORDS, value);
      Operand.Cell cell = out.cells(BINDING_WORDS);
      out.perform(Op.BIND, cell, constant, value);
      out.scopes.add(new Scope.Dynamic(symbol, cell));
      out.checkpoints.noteEffect();
      out.checkpoints.push(Step.Kind.BINDING, List.of(constant, Operand.NIL), cell);
    } else {
      out.scopes.add(new Scope.Lexical(symbol, value, binder));
      out.checkpoints.push(Step.Kind.BINDING, constant, value);
    }
  }

  /** Binds each {@code (variable . init-body)} in turn; for {@code prog}, a bare name too. */
  void bindInTurn(SpecialForm special, Datum parts) {
    Datum list = Translator.first(parts);
    for (Datum cursor : list.tails()) {
      Datum element = cursor.car();
      if (!element.isCons() && special != SpecialForm.PROG) {
        throw new Refusal("malformed variable list");
      }
      Register value = out.register();
      initialize(special, parts, cursor, value);
      bind(list, nameIn(element), value);
    }
  }

  /** Computes the first value of the variable that a cursor is at. */
  void initialize(SpecialForm special, Datum parts, Datum cursor, Register value) {
    Emitter.Mark mark = out.mark();
    Datum element = cursor.car();
    out.checkpoints.push(
        Step.Kind.INITIALIZATION,
        Operand.fixnum(special.ordinal()),
        Operand.constant(parts),
        Operand.constant(element),
        Operand.constant(cursor));
    translator.body(element.isCons() ? element.cdr() : element, new Destination.Into(value));
    out.restore(mark);
  }

  static Datum nameIn(Datum element) {
    return element.isCons() ? element.car() : element;
  }

  /** Translates what the bindings made since the mark enclose, and then undoes them. */
  void within(Emitter.Mark mark, Destination destination, Consumer<Destination> enclosed) {
    List<Scope> made = List.copyOf(out.scopes.subList(mark.scopes(), out.scopes.size()));
    boolean anyInSymbols = false;
    for (Scope scope : made) {
      anyInSymbols |= scope instanceof Scope.Dynamic;
    }
    if (anyInSymbols) {
      Register value = out.register();
      enclosed.accept(new Destination.Into(value));
      for (int i = made.size() - 1; i >= 0; i--) {
        translator.blocks.undo(made.get(i));
      }
      out.deliver(value, destination);
    } else {
      enclosed.accept(destination);
    }
    out.restore(mark);
  }

  void let(Datum parts, Destination destination) {
    Emitter.Mark mark = out.mark();
    Datum list = Translator.first(parts);
    List<Operand> done = new ArrayList<>(List.of(Operand.constant(parts)));
    List<Register> values = new ArrayList<>();
    for (Datum cursor : list.tails()) {
      Datum element = cursor.car();
      if (element.tails().size() != 2) {
        throw new Refusal("malformed variable list");
      }
      values.add(pair(Step.Kind.LET, done, element.car(), element.cdr().car(), cursor));
    }
    List<Datum> elements = list.elements();
    for (int i = 0; i < values.size(); i++) {
      bind(list, elements.get(i).car(), values.get(i));
    }
    within(mark, destination, inner -> translator.body(parts.cdr(), inner));
  }

  /** Computes the value for one variable of several, and adds both to those that are done. */
  private Register pair(
      Step.Kind step, List<Operand> done, Datum variable, Datum form, Datum cursor) {
    done.add(Operand.constant(variable));
    done.add(Operand.constant(cursor));
    Register value = translator.into(form, step, List.copyOf(done));
    done.set(done.size() - 1, value);
    return value;
  }

  void lets(Datum parts, Destination destination) {
    Emitter.Mark mark = out.mark();
    bindInTurn(SpecialForm.LETS, parts);
    within(mark, destination, inner -> translator.body(parts.cdr(), inner));
  }

  void setq(Datum parts, Destination destination) {
    List<Datum> tails = parts.tails();
    if (tails.size() % 2 != 0) {
      throw new Refusal("malformed form");
    }
    List<Operand> done = new ArrayList<>();
    for (int i = 0; i < tails.size(); i += 2) {
      Datum cursor = tails.get(i + 1);
      pair(Step.Kind.ASSIGNMENT, done, tails.get(i).car(), cursor.car(), cursor);
    }
    for (int i = 0; i < tails.size(); i += 2) {
      assign(tails.get(i).car(), done.get(i + 1));
    }
    out.deliver(done.isEmpty() ? Operand.NIL : done.getLast(), destination);
  }

  void push(Datum form, Datum variable, Destination destination) {
    List<Operand> step = List.of(Operand.constant(requireVariable(variable)));
    Operand element = translator.into(form, Step.Kind.PUSH, step);
    Runnable retry =
        () -> {
          Emitter.Mark mark = out.mark();
          out.checkpoints.push(Step.Kind.PUSH, step, null);
          out.checkpoints.retry(Step.Kind.VALUE, List.of(element));
          out.restore(mark);
        };
    Operand list = out.cons(element, read(variable, retry));
    assign(variable, list);
    out.deliver(list, destination);
  }

  void pop(Datum form, Destination destination) {
    Datum variable = requireVariable(Translator.first(form.cdr()));
    Runnable retry =
        () -> out.checkpoints.retry(Step.Kind.EVALUATE, List.of(Operand.constant(form)));
    Operand list = read(variable, retry);
    Runnable fail = () -> out.callQuietly(null, Op.FAIL_TYPE, List.of(list));
    out.unless(Op.IS_CONS, translator.mode.isHot() ? retry : fail, list);
    Register element = out.compute(Op.CAR, list);
    assign(variable, out.compute(Op.CDR, list));
    out.deliver(element, destination);
  }

  private @Nullable Scope find(Datum symbol) {
    for (int i = out.scopes.size() - 1; i >= 0; i--) {
      Scope scope = out.scopes.get(i);
      if ((scope instanceof Scope.Lexical lexical && lexical.symbol() == symbol)
          || (scope instanceof Scope.Dynamic dynamic && dynamic.symbol() == symbol)) {
        return scope;
      }
    }
    return null;
  }

  private Datum requireVariable(Datum x) {
    if (!Patterns.isVariable(translator.vm.heap, x.word())) {
      throw new Refusal("illegal variable");
    }
    return x;
  }

  /** One symbol can stand for all that an expander would make only where the expansion binds it. */
  private Datum requireLasting(Datum symbol) {
    if (translator.environment.isFresh(symbol)) {
      throw new Refusal("a free variable that each expansion makes anew");
    }
    return symbol;
  }
}
