package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Mode;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.ir.Step;
import utilisp.core.compile.run.Linker;
import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.Exits;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** Translates both sides of a call: a function's entry, and the forms that call. */
final class Calls {
  private static final int DIRECT = Procedure.REGISTER_ARGUMENTS;

  /** After {@code compile}, more arguments than this go to the stack as they are made. */
  private static final int MOST_IN_REGISTERS = 16;

  /** Limits on inlining: the forms of one callee, of all together, and callees within callees. */
  private static final int MOST_INLINED_FORMS = 24;

  private static final int INLINING_BUDGET = 100;
  private static final int MOST_INLINING_DEPTH = 2;

  /** What a call of the function itself needs to know. */
  private record Self(LambdaList lambda, List<Register> arguments, Label start) {}

  final Arguments arguments;

  private final Translator translator;
  private final Emitter out;
  private final Intrinsics intrinsics;
  private final Mappers mappers;
  private final List<Datum> inlining = new ArrayList<>();
  private int inlinedForms;
  private @Nullable Self self;

  Calls(Translator translator, Emitter out) {
    this.translator = translator;
    this.out = out;
    this.arguments = new Arguments(translator, out);
    this.intrinsics = new Intrinsics(translator, out);
    this.mappers = new Mappers(translator, out);
  }

  Procedure function(Datum name, LambdaList lambda) {
    if (lambda.maxArgs() > Linker.MOST_ARGUMENTS) {
      throw new Refusal("more than " + Linker.MOST_ARGUMENTS + " parameters");
    }
    List<Register> given = new ArrayList<>();
    for (int i = 0; i < lambda.maxArgs(); i++) {
      given.add(
          i < DIRECT
              ? out.register()
              : out.compute(Op.EXTRA_ARGUMENT, given.get(i - 1), new Operand.Immediate(i)));
    }
    Label start = new Label();
    self = new Self(lambda, given, start);
    Register result = out.register();
    out.place(start);
    // A tail call is no jump in hot code, which could not give the interpreter the frame back.
    Destination into = new Destination.Into(result, !translator.mode.isHot());
    apply(name, lambda, given, lambda.minArgs(), into);
    return out.finish(result, lambda.minArgs(), lambda.maxArgs());
  }

  /** Binds parameters to registers, of which all but the first {@code given} may be absent. */
  private void apply(
      Datum name, LambdaList lambda, List<Register> values, int given, Destination destination) {
    Emitter.Mark mark = out.mark();
    Datum parts = lambda.lambda().cdr();
    out.checkpoints.push(
        Step.Kind.FRAME,
        Operand.constant(name.isNil() ? lambda.lambda() : name),
        Operand.fixnum(lambda.maxArgs()));
    List<Datum> cursors = parts.car().tails();
    for (int i = 0; i < cursors.size(); i++) {
      Datum cursor = cursors.get(i);
      Register value = i < values.size() ? values.get(i) : out.compute(Op.MOVE, Operand.ABSENT);
      if (i >= given) {
        Runnable init =
            () -> translator.variables.initialize(SpecialForm.LETS, parts, cursor, value);
        out.when(Op.EQ, init, value, Operand.ABSENT);
      }
      translator.variables.bind(lambda.lambda(), Variables.nameIn(cursor.car()), value);
    }
    translator.variables.within(mark, destination, inner -> translator.body(lambda.body(), inner));
  }

  /** Translates a call of a lambda expression as part of this function. */
  void inLine(Datum name, Datum expression, List<Operand> values, Destination destination) {
    LambdaList lambda = LambdaList.of(expression);
    if (!lambda.accepts(values.size())) {
      throw new Refusal("wrong number of arguments");
    }
    Emitter.Mark mark = out.mark();
    out.checkpoints.pushForm();
    List<Register> parameters = new ArrayList<>();
    for (Operand value : values) {
      if (value instanceof Register register
          && translator.mode.isHot()
          && !translator.hindsight.mustCopy(expression)) {
        out.scopes.add(new Scope.Borrowed(register, expression));
        parameters.add(register);
      } else {
        parameters.add(out.compute(Op.MOVE, value));
      }
    }
    apply(name, lambda, parameters, values.size(), destination);
    out.restore(mark);
  }

  /** A form whose head is neither a special form, a macro nor a built-in. */
  void call(Datum form, Datum function, Destination destination) {
    Datum head = form.car();
    int count = form.cdr().tails().size();
    if (head.isCons()) {
      inLine(translator.pool.of(Word.NIL), head, arguments.of(form, head), destination);
    } else if (head.isSymbol() && count <= Linker.MOST_ARGUMENTS) {
      callNamed(head, function, arguments.of(form, function), destination);
    } else if (!translator.mode.isHot()) {
      List<Operand> operands =
          List.of(Operand.constant(function), arguments.push(form), new Operand.Immediate(count));
      out.deliver(out.callOpenly(Op.CALL_ON_STACK, operands), destination);
    } else {
      throw new Refusal("a call that no link can make");
    }
  }

  void callNamed(Datum name, Datum function, List<Operand> values, Destination destination) {
    Environment environment = translator.environment;
    Self own = self;
    boolean recursive =
        own != null
            && translator.mode != Mode.OPEN
            && environment.isSelf(name, function)
            && own.lambda().accepts(values.size());
    if (own != null && recursive && destination instanceof Destination.Into into && into.tail()) {
      jumpToStart(own, values);
      return;
    }
    List<Operand> callee =
        recursive ? List.of() : List.of(environment.link(name, function, values.size()));
    boolean open = environment.isOpen(name, function);
    if (open || !tryInlining(name, function, values, destination)) {
      Op op = recursive ? Op.CALL_SELF : Op.CALL_LINK;
      List<Operand> step =
          new ArrayList<>(List.of(Operand.constant(name), Operand.constant(function)));
      step.addAll(values);
      List<Operand> operands = pass(callee, values);
      out.deliver(
          open
              ? translator.openCall(op, operands, Step.Kind.CALL, step)
              : out.callClosed(op, operands),
          destination);
    }
  }

  private boolean tryInlining(
      Datum name, Datum function, List<Operand> values, Destination destination) {
    boolean tooDeep =
        inlining.size() == MOST_INLINING_DEPTH
            || inlining.contains(function)
            || inlinedForms > INLINING_BUDGET;
    if (tooDeep
        || translator.hindsight.notInlined.contains(function)
        || !translator.environment.mayInline(name, function)) {
      return false;
    }
    int before = translator.forms;
    inlining.add(function);
    boolean done =
        translator.attempt(MOST_INLINED_FORMS, () -> inLine(name, function, values, destination));
    inlining.remove(function);
    inlinedForms += translator.forms - before;
    if (!done && inlining.isEmpty()) {
      translator.hindsight.notInlined.add(function);
    }
    return done;
  }

  /** Calls a function value, as {@code funcall} does. */
  Operand callValue(Operand function, List<Operand> values) {
    List<Operand> step = new ArrayList<>(List.of(Operand.NIL, function));
    step.addAll(values);
    out.perform(Op.NEED_WORDS, function);
    return callThrough(
        Op.CALL_VALUE, pass(List.of(function, new Operand.Immediate(values.size())), values), step);
  }

  /** An operation that ends in the call of a function value; {@code step} describes it. */
  Operand callThrough(Op op, List<Operand> operands, List<Operand> step) {
    return translator.environment.opensFunctionValues()
        ? translator.openCall(op, operands, Step.Kind.CALL, step)
        : out.callClosed(op, operands);
  }

  /** Puts the later arguments where the callee looks; returns the operands of the call itself. */
  private List<Operand> pass(List<Operand> callee, List<Operand> values) {
    if (values.size() >= DIRECT) {
      out.perform(Op.NEED_WORDS, values.toArray(new Operand[0]));
    }
    for (int i = DIRECT; i <= values.size(); i++) {
      Operand extra = i < values.size() ? values.get(i) : Operand.ABSENT;
      out.perform(Op.PASS_EXTRA, new Operand.Immediate(i), extra);
    }
    List<Operand> operands = new ArrayList<>(callee);
    operands.addAll(values.subList(0, Math.min(DIRECT, values.size())));
    return operands;
  }

  private void jumpToStart(Self own, List<Operand> values) {
    List<Register> copies = new ArrayList<>();
    for (int i = 0; i < own.arguments().size(); i++) {
      copies.add(out.compute(Op.MOVE, i < values.size() ? values.get(i) : Operand.ABSENT));
    }
    for (int i = 0; i < copies.size(); i++) {
      out.move(own.arguments().get(i), copies.get(i));
    }
    out.poll(() -> {});
    out.jump(own.start());
  }

  void builtin(Meaning.Predefined builtin, Datum form, Destination destination) {
    String name = builtin.info().name();
    List<Datum> forms = form.cdr().elements();
    Datum code = translator.codePiece(builtin);
    if (!builtin.info().accepts(forms.size())) {
      throw new Refusal("wrong number of arguments for " + name);
    }
    if (name.equals("not") || name.equals("null")) {
      negation(form, code, destination);
      return;
    }
    if (name.equals("return") || name.equals("exit")) {
      Scope.Block block =
          translator.blocks.innermost(name.equals("exit") ? Exits.LOOP : Exits.PROG);
      if (block != null) {
        List<Operand> values = arguments.of(form, code);
        translator.blocks.leave(block, values.isEmpty() ? Operand.NIL : values.getLast());
        return;
      }
      if (!translator.mode.isHot()) {
        throw new Refusal(name + " without a target in the same function");
      }
    }
    if (mappers.translate(builtin, form, destination)
        || (name.equals("funcall") && funcallInLine(form, code, destination))) {
      return;
    }
    if (forms.size() > MOST_IN_REGISTERS && !translator.mode.isHot()) {
      List<Operand> operands =
          List.of(
              new Operand.Immediate(builtin.id()),
              arguments.push(form),
              new Operand.Immediate(forms.size()));
      out.deliver(out.callOpenly(Op.CALL_BUILTIN_ON_STACK, operands), destination);
    } else {
      translator.environment.requirePermit(builtin.info());
      callBuiltin(builtin, arguments.of(form, code, harmlessConstant(name, forms)), destination);
    }
  }

  /**
   * In hot code, a lambda expression that is written in place for {@code funcall} joins the caller.
   * Nothing else gets hold of it, so a macro may have made it. False if there is none.
   */
  private boolean funcallInLine(Datum form, Datum code, Destination destination) {
    Datum lambda = translator.mode.isHot() ? translator.quoted(form.cdr().car()) : null;
    if (lambda == null || !translator.isLambda(lambda)) {
      return false;
    }
    List<Operand> values = arguments.of(form, code, Map.of(0, Operand.constant(lambda)));
    inLine(translator.pool.of(Word.NIL), lambda, values.subList(1, values.size()), destination);
    return true;
  }

  private void negation(Datum form, Datum code, Destination destination) {
    out.deliverTruth(
        destination,
        (yes, no) -> {
          Emitter.Mark mark = out.mark();
          out.checkpoints.push(
              Step.Kind.ARGUMENT,
              Operand.constant(form),
              Operand.constant(code),
              Operand.constant(form.cdr()));
          translator.form(form.cdr().car(), new Destination.Choice(no, yes));
          out.restore(mark);
        });
  }

  /**
   * A first argument that a macro makes anew each time, though nobody can tell: the text that
   * {@code format} prints, or the tag of a {@code catch} in the same expansion.
   */
  private Map<Integer, Operand> harmlessConstant(String builtin, List<Datum> forms) {
    Datum constant =
        switch (builtin) {
          case "princ" -> forms.get(0).kind() == Kind.STRING ? forms.get(0) : null;
          case "throw" -> translator.blocks.caughtFreshTag(forms.get(0));
          default -> null;
        };
    return constant == null ? Map.of() : Map.of(0, Operand.constant(constant));
  }

  void callBuiltin(Meaning.Predefined builtin, List<Operand> values, Destination destination) {
    BuiltinCall call = new BuiltinCall(translator, builtin, values);
    if (!intrinsics.translate(call, destination)) {
      out.deliver(call.call(), destination);
    }
  }
}
