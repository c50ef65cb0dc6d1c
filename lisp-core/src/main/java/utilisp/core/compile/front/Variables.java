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
import utilisp.core.eval.Patterns;
import utilisp.gc.Word;

/** Translates the reading, assigning and binding of variables. */
final class Variables {
  private static final int BINDING_WORDS = 2;
  private static final Operand UNBOUND = new Operand.Immediate(Word.UNBOUND);

  private final Translator translator;
  private final Emitter out;

  Variables(Translator translator) {
    this.translator = translator;
    this.out = translator.out;
  }

  Operand read(Datum symbol) {
    Scope scope = find(symbol);
    if (scope instanceof Scope.Lexical lexical) {
      return lexical.register();
    }
    if (scope == null) {
      translator.environment.readsFree(symbol);
    }
    Operand constant = Operand.constant(symbol);
    Register value = out.compute(Op.VALUE, constant);
    out.when(Op.EQ, () -> out.fail(Op.FAIL_UNBOUND, constant), value, UNBOUND);
    return value;
  }

  private void assign(Datum symbol, Operand value) {
    Scope scope = find(requireVariable(symbol));
    if (scope instanceof Scope.Lexical lexical) {
      out.move(lexical.register(), value);
    } else if (scope == null && translator.mode == Mode.SPECULATIVE) {
      throw new Refusal("assignment to a free variable");
    } else {
      out.perform(Op.SET_VALUE, Operand.constant(symbol), value);
    }
  }

  /** Binds until the emitter is restored; a lexical variable takes the register over. */
  void bind(Datum binder, Datum symbol, Register value) {
    if (translator.environment.isDynamic(binder, requireVariable(symbol))) {
      Operand cell = out.cells(BINDING_WORDS);
      out.perform(Op.BIND, cell, Operand.constant(symbol), value);
      out.scopes.add(new Scope.Dynamic(symbol, cell));
    } else {
      out.scopes.add(new Scope.Lexical(symbol, value));
    }
  }

  /** Binds each {@code (variable . init-body)} in turn, and a bare name to {@code nil}. */
  void bindInTurn(Datum list, boolean bareAllowed) {
    for (Datum element : list.elements()) {
      if (!element.isCons() && !bareAllowed) {
        throw new Refusal("malformed variable list");
      }
      Register value = out.register();
      translator.body(element.isCons() ? element.cdr() : element, new Destination.Into(value));
      bind(list, nameIn(element), value);
    }
  }

  static Datum nameIn(Datum element) {
    return element.isCons() ? element.car() : element;
  }

  /** Translates what the bindings made since the mark enclose, and then undoes them. */
  void within(Emitter.Mark mark, Destination destination, Consumer<Destination> enclosed) {
    List<Scope> made = List.copyOf(out.scopes.subList(mark.scopes(), out.scopes.size()));
    if (made.stream().allMatch(scope -> scope instanceof Scope.Lexical)) {
      enclosed.accept(destination);
    } else {
      Register value = out.register();
      enclosed.accept(new Destination.Into(value));
      for (int i = made.size() - 1; i >= 0; i--) {
        translator.blocks.undo(made.get(i));
      }
      out.deliver(value, destination);
    }
    out.restore(mark);
  }

  void let(Datum list, Datum body, Destination destination) {
    Emitter.Mark mark = out.mark();
    List<Datum> elements = list.elements();
    List<Register> values = new ArrayList<>();
    for (Datum element : elements) {
      if (element.tails().size() != 2) {
        throw new Refusal("malformed variable list");
      }
      values.add(translator.into(element.cdr().car()));
    }
    for (int i = 0; i < values.size(); i++) {
      bind(list, elements.get(i).car(), values.get(i));
    }
    within(mark, destination, inner -> translator.body(body, inner));
  }

  void lets(Datum list, Datum body, Destination destination) {
    Emitter.Mark mark = out.mark();
    bindInTurn(list, false);
    within(mark, destination, inner -> translator.body(body, inner));
  }

  void setq(List<Datum> parts, Destination destination) {
    if (parts.size() % 2 != 0) {
      throw new Refusal("malformed form");
    }
    List<Operand> values = new ArrayList<>();
    for (int i = 1; i < parts.size(); i += 2) {
      values.add(translator.copy(parts.get(i)));
    }
    for (int i = 0; i < values.size(); i++) {
      assign(parts.get(2 * i), values.get(i));
    }
    out.deliver(values.isEmpty() ? Operand.NIL : values.get(values.size() - 1), destination);
  }

  void push(Datum form, Datum variable, Destination destination) {
    Operand element = translator.value(form);
    Operand list = out.cons(element, read(requireVariable(variable)));
    assign(variable, list);
    out.deliver(list, destination);
  }

  void pop(Datum variable, Destination destination) {
    Operand list = read(requireVariable(variable));
    out.unless(Op.IS_CONS, () -> out.fail(Op.FAIL_TYPE, list), list);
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
}
