package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;

/** Translates one function: it dispatches on forms, and leaves each kind to its own class. */
public final class Translator {
  /** Bounds on forms that are circular, and on macros that expand without end. */
  private static final int MOST_NESTING = 4000;

  private static final int MOST_FORMS = 400_000;
  private static final int MOST_HOT_EXPANSION_NESTING = 64;

  final Vm vm;
  final DatumPool pool;
  final Environment environment;
  final Mode mode;
  final Emitter out = new Emitter();
  final Variables variables = new Variables(this);
  final Conditionals conditionals = new Conditionals(this);
  final Blocks blocks = new Blocks(this);
  final Calls calls = new Calls(this);

  private int nesting;
  private int expansionNesting;
  private int forms;

  private Translator(Vm vm, DatumPool pool, Environment environment) {
    this.vm = vm;
    this.pool = pool;
    this.environment = environment;
    this.mode = environment.mode();
  }

  public static Procedure function(Vm vm, DatumPool pool, Environment environment, Datum lambda) {
    return new Translator(vm, pool, environment).calls.function(LambdaList.of(lambda));
  }

  /**
   * A function that finishes a running {@code prog} or {@code loop}, from the items it is given.
   */
  public static Procedure rest(
      Vm vm, DatumPool pool, Environment environment, int kind, Datum items) {
    Translator translator = new Translator(vm, pool, environment);
    Register from = translator.out.register();
    return translator.out.finish(translator.blocks.block(kind, items, from), 1, 1, true);
  }

  void form(Datum form, Destination destination) {
    Emitter.Mark mark = out.mark();
    if (!form.isCons()) {
      out.deliver(atom(form), destination);
      out.restore(mark);
      return;
    }
    try {
      if (++nesting > MOST_NESTING || ++forms > MOST_FORMS) {
        throw new Refusal("form too large or nested too deeply");
      }
      compound(form, destination);
    } catch (Refusal refusal) {
      environment.refused(form, refusal);
      out.since(mark).clear();
      out.restore(mark);
      if (mode == Mode.SPECULATIVE) {
        out.fail(Op.RESTART);
      } else {
        interpret(Op.INTERPRET, form, destination);
      }
    } finally {
      nesting--;
    }
    out.restore(mark);
  }

  private Operand atom(Datum atom) {
    return atom.isSymbol() && !atom.isImmediate() ? variables.read(atom) : constant(atom);
  }

  private Operand constant(Datum datum) {
    int word = datum.word();
    if (environment.isFresh(datum)
        && !vm.heap.is(Kind.FLONUM, word)
        && !vm.heap.is(Kind.BIGNUM, word)) {
      throw new Refusal("a constant that each expansion makes anew");
    }
    return Operand.constant(datum);
  }

  private void compound(Datum form, Destination destination) {
    Datum head = form.car();
    Meaning meaning =
        head.isSymbol() ? environment.meaning(head) : Meaning.of(vm, pool, head.word());
    Label done = new Label();
    if (!(meaning instanceof Meaning.Special special && special.form() == SpecialForm.QUOTE)) {
      guard(() -> interpret(Op.INTERPRET, form, destination), done);
    }
    if (meaning instanceof Meaning.Special special) {
      special(special.form(), form, destination);
    } else if (meaning instanceof Meaning.Macro macro) {
      expand(form, macro.expander(), destination);
    } else if (meaning instanceof Meaning.Predefined predefined) {
      calls.builtin(predefined, form.cdr().elements(), destination);
    } else {
      calls.call(head, ((Meaning.Function) meaning).function(), form.cdr().elements(), destination);
    }
    if (mode == Mode.DYNAMIC) {
      out.place(done);
    }
  }

  private void expand(Datum form, Datum expander, Destination destination) {
    try {
      if (++expansionNesting > MOST_HOT_EXPANSION_NESTING && mode != Mode.LEXICAL) {
        throw new Refusal("a macro that may never stop expanding");
      }
      form(environment.expand(form, expander), destination);
    } finally {
      expansionNesting--;
    }
  }

  private void special(SpecialForm special, Datum form, Destination destination) {
    Datum parts = form.cdr();
    switch (special) {
      case QUOTE -> out.deliver(constant(first(parts)), destination);
      case FUNCTION ->
          out.deliver(constant(environment.functionValue(form, first(parts))), destination);
      case COMMENT -> out.deliver(Operand.NIL, destination);
      case PROGN -> body(parts, destination);
      case PROG1 -> keepingFirst(parts, destination);
      case PROG2 -> {
        form(first(parts), Destination.NOWHERE);
        keepingFirst(parts.cdr(), destination);
      }
      case AND -> conditionals.and(parts.elements(), destination);
      case OR -> conditionals.or(parts.elements(), destination);
      case COND -> conditionals.cond(parts.elements(), destination);
      case SELECTQ -> conditionals.selectq(first(parts), parts.cdr().elements(), destination);
      case MATCH -> conditionals.match(first(parts), parts.cdr().elements(), destination);
      case SETQ -> variables.setq(parts.elements(), destination);
      case PUSH -> variables.push(first(parts), first(parts.cdr()), destination);
      case POP -> variables.pop(first(parts), destination);
      case LET -> variables.let(first(parts), parts.cdr(), destination);
      case LETS -> variables.lets(first(parts), parts.cdr(), destination);
      case PROG -> blocks.prog(first(parts), parts.cdr(), destination);
      case LOOP -> blocks.loop(parts, destination);
      case GO -> blocks.go(first(parts));
      case CATCH -> blocks.catching(first(parts), parts.cdr(), destination);
      case UNWIND_PROTECT -> blocks.unwindProtect(first(parts), parts.cdr(), destination);
    }
  }

  private void keepingFirst(Datum parts, Destination destination) {
    Operand kept = copy(first(parts));
    body(parts.cdr(), Destination.NOWHERE);
    out.deliver(kept, destination);
  }

  void body(Datum forms, Destination destination) {
    List<Datum> tails = forms.tails();
    if (tails.isEmpty()) {
      out.deliver(Operand.NIL, destination);
    }
    Label done = new Label();
    for (Datum tail : tails) {
      if (tail.car().isCons()) {
        guard(() -> interpret(Op.INTERPRET_BODY, tail, destination), done);
      }
      form(tail.car(), tail.cdr().isCons() ? Destination.NOWHERE : destination);
    }
    if (mode == Mode.DYNAMIC) {
      out.place(done);
    }
  }

  /**
   * In dynamic code: if a definition has changed, runs the fallback and goes on at {@code done}.
   * Flow analysis removes the guards that no call precedes.
   */
  void guard(Runnable fallback, Label done) {
    if (mode == Mode.DYNAMIC) {
      Emitter.Mark mark = out.mark();
      out.unless(
          Op.IS_VALID,
          () -> {
            fallback.run();
            out.jump(done);
          });
      out.restore(mark);
    }
  }

  private void interpret(Op op, Datum forms, Destination destination) {
    out.deliver(out.call(op, List.of(Operand.constant(forms))), destination);
  }

  /** A form's value, in a register of its own. */
  Register into(Datum form) {
    Register register = out.register();
    form(form, new Destination.Into(register));
    return register;
  }

  /** A form's value, which later assignments do not change. */
  Operand copy(Datum form) {
    Emitter.Mark mark = out.mark();
    Register register = into(form);
    return sourceOf(mark, register) instanceof Register ? register : sourceOf(mark, register);
  }

  /** A form's value, for use at once: it may be a variable's own register. */
  Operand value(Datum form) {
    return values(List.of(form)).get(0);
  }

  /** The values of forms, for use at once. Type tests on a variable's register then stay known. */
  List<Operand> values(List<Datum> arguments) {
    List<Operand> values = new ArrayList<>();
    List<Register> copies = new ArrayList<>();
    for (Datum argument : arguments) {
      Emitter.Mark mark = out.mark();
      Register register = into(argument);
      for (Instruction instruction : out.since(mark)) {
        for (int i = 0; i < values.size(); i++) {
          if (values.get(i) instanceof Register used && used.number() == instruction.result()) {
            values.set(i, copies.get(i));
          }
        }
      }
      values.add(sourceOf(mark, register));
      copies.add(register);
    }
    return values;
  }

  /**
   * What was moved into the register, if that is all the code since the mark; else the register.
   */
  private Operand sourceOf(Emitter.Mark mark, Register register) {
    List<Instruction> code = out.since(mark);
    boolean plain = code.size() == 1 && code.get(0).op() == Op.MOVE;
    return plain ? code.get(0).operands().get(0) : register;
  }

  /** The car of a special form's parts, which must be there. */
  static Datum first(Datum parts) {
    if (!parts.isCons()) {
      throw new Refusal("malformed form");
    }
    return parts.car();
  }
}
