package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.DeoptCause;
import utilisp.core.compile.ir.Mode;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.ir.Site;
import utilisp.core.compile.ir.Step;
import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;

/** Translates one function: it dispatches on forms, and leaves each kind to its own class. */
public final class Translator {
  /** Bounds on forms that are circular, and on macros that expand without end. */
  private static final int MOST_NESTING = 4000;

  private static final int MOST_FORMS = 400_000;

  /** Nobody asked for hot code, so it gives up sooner. */
  private static final int MOST_HOT_FORMS = 40_000;

  final Vm vm;
  final DatumPool pool;
  final Environment environment;
  final Mode mode;
  final Hindsight hindsight;
  final Emitter out;
  final Variables variables;
  final Conditionals conditionals;
  final Blocks blocks;
  final Calls calls;
  final MacroCalls macros;

  /** The compound forms translated so far. */
  int forms;

  private int formLimit;
  private int nesting;

  /** Whether a refusal ends an {@link #attempt}, however deep the form at fault lies. */
  private boolean attempting;

  private Translator(Vm vm, DatumPool pool, Environment environment, Hindsight hindsight) {
    this.vm = vm;
    this.pool = pool;
    this.environment = environment;
    this.mode = environment.mode();
    this.hindsight = hindsight;
    this.formLimit = mode.isHot() ? MOST_HOT_FORMS : MOST_FORMS;
    this.out = new Emitter(mode);
    this.variables = new Variables(this, out);
    this.conditionals = new Conditionals(this, out);
    this.blocks = new Blocks(this, out);
    this.calls = new Calls(this, out);
    this.macros = new MacroCalls(this, out);
  }

  /** A function; {@code name} is the symbol that it is called by, or {@code nil}. */
  public static Procedure function(
      Vm vm, DatumPool pool, Environment environment, Datum name, Datum lambda) {
    Hindsight hindsight = new Hindsight();
    Procedure procedure;
    do {
      procedure =
          new Translator(vm, pool, environment, hindsight)
              .calls.function(name, LambdaList.of(lambda));
    } while (hindsight.takeNews());
    return procedure;
  }

  /**
   * A function that finishes a running {@code prog} or {@code loop}, from the items it is given.
   */
  public static Procedure rest(
      Vm vm, DatumPool pool, Environment environment, int kind, Datum items) {
    Hindsight hindsight = new Hindsight();
    Procedure procedure;
    do {
      Translator translator = new Translator(vm, pool, environment, hindsight);
      Register from = translator.out.register();
      procedure = translator.out.finish(translator.blocks.block(kind, items, from), 1, 1);
    } while (hindsight.takeNews());
    return procedure;
  }

  /** A function that only calls a built-in on its arguments, which all arrive in registers. */
  public static Procedure builtin(
      Vm vm, DatumPool pool, Environment environment, int id, int count) {
    Translator translator = new Translator(vm, pool, environment, new Hindsight());
    List<Operand> arguments = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      arguments.add(translator.out.register());
    }
    Register result = translator.out.register();
    translator.calls.callBuiltin(
        new Meaning.Predefined(id), arguments, new Destination.Into(result));
    return translator.out.finish(result, count, count);
  }

  void form(Datum form, Destination destination) {
    Emitter.Mark mark = out.mark();
    out.checkpoints.beginForm(form);
    if (!form.isCons()) {
      out.deliver(atom(form), destination);
      out.restore(mark);
      return;
    }
    out.site = new Site(form, out.site);
    Emitter.Mark inside = out.mark();
    try {
      if (++nesting > MOST_NESTING || ++forms > formLimit) {
        throw new Refusal("form too large or nested too deeply", true);
      }
      compound(form, destination);
    } catch (Refusal refusal) {
      if (attempting || (refusal.overBudget && !macros.isOutermostCall(form) && mode.isHot())) {
        throw refusal;
      }
      environment.refused(form, refusal);
      hindsight.refusedForms.put(form, refusal);
      out.rollBack(inside);
      interpret(form, destination);
    } finally {
      nesting--;
    }
    out.restore(mark);
  }

  /** Translates something of at most so many forms, or else emits nothing and returns false. */
  boolean attempt(int mostForms, Runnable translation) {
    Emitter.Mark mark = out.mark();
    boolean before = attempting;
    int formsBefore = forms;
    attempting = true;
    try {
      limitingForms(mostForms, translation);
      return true;
    } catch (Refusal refusal) {
      out.rollBack(mark);
      forms = formsBefore;
      return false;
    } finally {
      attempting = before;
    }
  }

  /** Refuses a translation, as over budget, once it has taken so many forms. */
  void limitingForms(int mostForms, Runnable translation) {
    int before = formLimit;
    formLimit = (int) Math.min(formLimit, (long) forms + mostForms);
    try {
      translation.run();
    } finally {
      formLimit = before;
    }
  }

  void interpret(Datum form, Destination destination) {
    List<Operand> operands = List.of(Operand.constant(form));
    out.deliver(openCall(Op.INTERPRET, operands, Step.Kind.EVALUATE, operands), destination);
  }

  /** A call that may run any Lisp code. Closed code has the interpreter take the step instead. */
  Operand openCall(Op op, List<Operand> operands, Step.Kind step, List<Operand> stepOperands) {
    if (mode.isHot() && attempting) {
      throw new Refusal("an open call");
    }
    if (mode == Mode.CLOSED) {
      out.checkpoints.giveUp(DeoptCause.OPEN_CALL, step, stepOperands);
      return Operand.NIL;
    }
    exposeScopes();
    Register result = out.callOpenly(op, operands);
    out.checkpoints.afterOpenCall(result);
    return result;
  }

  /** A callee with a loop gains little from being in line, and makes its caller slow to compile. */
  void refuseLoopInCallee() {
    if (attempting && mode.isHot()) {
      throw new Refusal("a loop");
    }
  }

  /** Refuses what only open code can do, and prepares for it. */
  void requireOpen(String what) {
    if (mode == Mode.CLOSED || attempting) {
      throw new Refusal(what);
    }
    exposeScopes();
  }

  /** Has the variables and blocks around this point made visible to callees. */
  private void exposeScopes() {
    for (Scope scope : mode.isHot() ? out.scopes : List.<Scope>of()) {
      if (scope instanceof Scope.Lexical variable) {
        hindsight.expose(variable.binder());
      } else if (scope instanceof Scope.Block block) {
        hindsight.expose(block.items());
      }
    }
  }

  Datum codePiece(Meaning.Predefined builtin) {
    return pool.of(vm.codes.builtin(builtin.id()));
  }

  private Operand atom(Datum atom) {
    return atom.isSymbol() && !atom.isImmediate() ? variables.read(atom) : constant(atom);
  }

  private Operand constant(Datum datum) {
    if (environment.isFresh(datum) && datum.kind() != Kind.FLONUM && datum.kind() != Kind.BIGNUM) {
      // An assertion quotes its test on a path that is not taken: only that path need give up.
      Datum again = out.checkpoints.replayableForm();
      if (again == null || environment.isFresh(again) || !environment.betsOnExpansions()) {
        String what = datum.isCons() ? "list" : datum.kind().label();
        throw new Refusal(
            "each expansion quotes a new " + (isLambda(datum) ? "lambda expression" : what));
      }
      out.checkpoints.expandAgain();
      return Operand.NIL;
    }
    return Operand.constant(datum);
  }

  boolean isLambda(Datum datum) {
    return datum.isCons() && datum.car().word() == vm.symbol(Known.LAMBDA);
  }

  /** The x of {@code (quote x)} or {@code (function x)}; null for any other form. */
  @Nullable Datum quoted(Datum form) {
    if (!form.isCons() || !form.cdr().isCons()) {
      return null;
    }
    int head = form.car().word();
    // To ask the meaning of any other head might draw a warning or a refusal.
    boolean likely =
        head == vm.symbol(Known.QUOTE)
            || head == vm.symbol(Known.FUNCTION)
            || (mode.isHot()
                && form.car().isSymbol()
                && SpecialForm.isSpecial(vm.heap.definition(head)));
    boolean quoting =
        likely
            && environment.meaning(form.car()) instanceof Meaning.Special special
            && (special.form() == SpecialForm.QUOTE || special.form() == SpecialForm.FUNCTION);
    return quoting ? form.cdr().car() : null;
  }

  private void compound(Datum form, Destination destination) {
    Refusal earlier = hindsight.refusedForms.get(form);
    if (earlier != null) {
      throw new Refusal(String.valueOf(earlier.getMessage()));
    }
    Datum head = form.car();
    Meaning meaning =
        head.isSymbol() ? environment.meaning(head) : Meaning.of(vm, pool, head.word());
    switch (meaning) {
      case Meaning.Special special -> special(special.form(), form, destination);
      case Meaning.Macro macro -> macros.expand(form, macro.expander(), destination);
      case Meaning.YieldingMacro macro ->
          macros.expandUnlessRedefined(form, macro.expander(), destination);
      case Meaning.Predefined predefined -> calls.builtin(predefined, form, destination);
      case Meaning.Function function -> calls.call(form, function.function(), destination);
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
        part(SpecialForm.PROG2, parts, Destination.NOWHERE);
        keepingFirst(parts.cdr(), destination);
      }
      case AND -> conditionals.and(parts, destination);
      case OR -> conditionals.or(parts, destination);
      case COND -> conditionals.cond(parts, destination);
      case SELECTQ -> conditionals.selectq(parts, destination);
      case MATCH -> conditionals.match(parts, destination);
      case SETQ -> variables.setq(parts, destination);
      case PUSH -> variables.push(first(parts), first(parts.cdr()), destination);
      case POP -> variables.pop(form, destination);
      case LET -> variables.let(parts, destination);
      case LETS -> variables.lets(parts, destination);
      case PROG -> blocks.prog(parts, destination);
      case LOOP -> blocks.loop(parts, destination);
      case GO -> blocks.go(form);
      case CATCH -> blocks.catching(parts, destination);
      case UNWIND_PROTECT -> blocks.unwindProtect(parts, destination);
    }
  }

  private void keepingFirst(Datum parts, Destination destination) {
    Register kept = out.register();
    part(SpecialForm.PROG1, parts, new Destination.Into(kept));
    Emitter.Mark mark = out.mark();
    out.checkpoints.push(Step.Kind.KEEP, kept);
    body(parts.cdr(), Destination.NOWHERE);
    out.restore(mark);
    out.deliver(kept, destination);
  }

  void body(Datum forms, Destination destination) {
    List<Datum> tails = forms.tails();
    if (tails.isEmpty()) {
      out.deliver(Operand.NIL, destination);
    } else if (tails.size() == 1 && forms.cdr().isNil()) {
      form(forms.car(), destination); // The interpreter does not look for a second form again.
    } else {
      for (Datum tail : tails) {
        part(SpecialForm.PROGN, tail, tail.cdr().isCons() ? Destination.NOWHERE : destination);
      }
    }
  }

  /** The car of a cursor, in a special form that goes on with its cdr. */
  void part(SpecialForm special, Datum cursor, Destination destination) {
    Emitter.Mark mark = out.mark();
    out.checkpoints.pushSequence(special, cursor);
    form(first(cursor), destination);
    out.restore(mark);
  }

  /** The same for a value that is used at once: it may be a variable's own register. */
  Operand valueOfPart(SpecialForm special, Datum cursor) {
    Register register = out.register();
    Emitter.Mark mark = out.mark();
    part(special, cursor, new Destination.Into(register));
    return out.sourceOf(mark, register);
  }

  /** The value of a form inside one more step, in a register of its own. */
  Register into(Datum form, Step.Kind step, List<Operand> stepOperands) {
    Register register = out.register();
    Emitter.Mark mark = out.mark();
    out.checkpoints.push(step, stepOperands, null);
    form(form, new Destination.Into(register));
    out.restore(mark);
    return register;
  }

  /** The car of a special form's parts, which must be there. */
  static Datum first(Datum parts) {
    if (!parts.isCons()) {
      throw new Refusal("malformed form");
    }
    return parts.car();
  }
}
