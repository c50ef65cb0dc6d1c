package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.run.Linker;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Exits;

/** Translates both sides of a call: a function's entry, and the forms that call. */
final class Calls {
  private static final int DIRECT = Procedure.REGISTER_ARGUMENTS;

  /** More arguments than this go to the stack as they are made, and not through registers. */
  private static final int MOST_IN_REGISTERS = 16;

  /** A speculative tail call takes no stack, so it counts, and leaves endless ones to overflow. */
  private static final int MOST_SPECULATIVE_TAIL_CALLS = 1 << 20;

  /** What a call of the function itself needs to know. */
  private record Self(LambdaList lambda, List<Register> arguments, Label start, Register turns) {}

  /** Arguments that lie in the root stack. */
  private record Span(Operand first, int count) {
    List<Operand> after(Operand callee) {
      return List.of(callee, first, new Operand.Immediate(count));
    }
  }

  private final Translator translator;
  private final Emitter out;
  private final Intrinsics intrinsics;
  private final Mappers mappers;
  private @Nullable Self self;

  Calls(Translator translator) {
    this.translator = translator;
    this.out = translator.out;
    this.intrinsics = new Intrinsics(out);
    this.mappers = new Mappers(translator);
  }

  Procedure function(LambdaList lambda) {
    if (lambda.maxArgs() > Linker.MOST_ARGUMENTS) {
      throw new Refusal("more than " + Linker.MOST_ARGUMENTS + " parameters");
    }
    List<Register> arguments = new ArrayList<>();
    for (int i = 0; i < lambda.maxArgs(); i++) {
      arguments.add(
          i < DIRECT
              ? out.register()
              : out.compute(Op.EXTRA_ARGUMENT, arguments.get(i - 1), new Operand.Immediate(i)));
    }
    Label start = new Label();
    self = new Self(lambda, arguments, start, out.compute(Op.MOVE, Operand.fixnum(0)));
    Register result = out.register();
    out.place(start);
    boolean dynamic = translator.mode == Mode.DYNAMIC;
    apply(lambda, arguments, lambda.minArgs(), new Destination.Into(result, !dynamic));
    return out.finish(result, lambda.minArgs(), lambda.maxArgs(), dynamic);
  }

  /** Binds parameters to registers, of which all but the first {@code given} may be absent. */
  private void apply(LambdaList lambda, List<Register> values, int given, Destination destination) {
    Emitter.Mark mark = out.mark();
    for (int i = 0; i < lambda.maxArgs(); i++) {
      Datum parameter = lambda.parameters().get(i);
      Register value = i < values.size() ? values.get(i) : out.compute(Op.MOVE, Operand.ABSENT);
      if (i >= given) {
        Runnable init = () -> translator.body(parameter.cdr(), new Destination.Into(value));
        out.when(Op.EQ, init, value, Operand.ABSENT);
      }
      translator.variables.bind(lambda.lambda(), Variables.nameIn(parameter), value);
    }
    translator.variables.within(mark, destination, inner -> translator.body(lambda.body(), inner));
  }

  /** Translates a lambda expression as part of this function; it takes the registers over. */
  void inLine(Datum expression, List<Register> values, Destination destination) {
    LambdaList lambda = LambdaList.of(expression);
    if (!lambda.accepts(values.size())) {
      throw new Refusal("wrong number of arguments");
    }
    apply(lambda, values, values.size(), destination);
  }

  /** A form whose head is neither a special form, a macro nor a built-in. */
  void call(Datum head, Datum function, List<Datum> arguments, Destination destination) {
    if (head.isCons()) {
      List<Register> values = new ArrayList<>();
      for (Datum argument : arguments) {
        values.add(translator.into(argument));
      }
      inLine(head, values, destination);
    } else if (head.isSymbol() && arguments.size() <= Linker.MOST_ARGUMENTS) {
      callNamed(head, function, translator.values(arguments), destination);
    } else if (translator.mode == Mode.LEXICAL) {
      callOnStack(function, pushForms(arguments), destination);
    } else {
      throw new Refusal("a call that no link can make");
    }
  }

  void callNamed(Datum name, Datum function, List<Operand> values, Destination destination) {
    Self own = self;
    boolean recursive =
        own != null
            && translator.environment.isSelf(name, function)
            && own.lambda().accepts(values.size());
    if (own != null && recursive && destination instanceof Destination.Into into && into.tail()) {
      jumpToStart(own, values);
      return;
    }
    List<Operand> operands = new ArrayList<>();
    if (!recursive) {
      operands.add(translator.environment.link(name, function, values.size()));
    }
    operands.addAll(values.subList(0, Math.min(DIRECT, values.size())));
    for (int i = DIRECT; i <= values.size(); i++) {
      Operand extra = i < values.size() ? values.get(i) : Operand.ABSENT;
      out.perform(Op.PASS_EXTRA, new Operand.Immediate(i), extra);
    }
    out.deliver(out.call(recursive ? Op.CALL_SELF : Op.CALL_LINK, operands), destination);
  }

  private void jumpToStart(Self own, List<Operand> values) {
    List<Register> copies = new ArrayList<>();
    for (int i = 0; i < own.arguments().size(); i++) {
      copies.add(out.compute(Op.MOVE, i < values.size() ? values.get(i) : Operand.ABSENT));
    }
    for (int i = 0; i < copies.size(); i++) {
      out.move(own.arguments().get(i), copies.get(i));
    }
    if (translator.mode == Mode.SPECULATIVE) {
      out.set(own.turns(), Op.ADD, own.turns(), Operand.fixnum(1));
      Operand most = Operand.fixnum(MOST_SPECULATIVE_TAIL_CALLS);
      out.when(Op.EQ, () -> out.fail(Op.RESTART), own.turns(), most);
    }
    out.poll();
    out.jump(own.start());
  }

  void builtin(Meaning.Predefined builtin, List<Datum> arguments, Destination destination) {
    String name = builtin.info().name();
    requireCount(builtin, arguments.size());
    if (name.equals("not") || name.equals("null")) {
      out.deliverTruth(
          destination,
          (yes, no) -> translator.form(arguments.get(0), new Destination.Choice(no, yes)));
      return;
    }
    if (name.equals("return") || name.equals("exit")) {
      if (translator.blocks.leave(name.equals("exit") ? Exits.LOOP : Exits.PROG, arguments)) {
        return;
      }
      if (translator.mode == Mode.LEXICAL) {
        throw new Refusal(name + " without a target in the same function");
      }
    }
    if (mappers.translate(name, arguments, destination)) {
      return;
    }
    if (arguments.size() > MOST_IN_REGISTERS) {
      requirePermit(builtin);
      callOnStack(builtin, pushForms(arguments), destination);
    } else {
      callBuiltin(builtin, translator.values(arguments), destination);
    }
  }

  void callBuiltin(Meaning.Predefined builtin, List<Operand> values, Destination destination) {
    requireCount(builtin, values.size());
    requirePermit(builtin);
    if (intrinsics.translate(builtin, values, destination)) {
      return;
    }
    if (builtin.info().method().takesArgs() && values.size() > DIRECT) {
      callOnStack(builtin, pushValues(values), destination);
    } else {
      out.deliver(new BuiltinCall(out, builtin, values).call(), destination);
    }
  }

  /** Calls whatever a symbol's definition is at the time, as {@code funcall} would. */
  void callBySymbol(Datum name, List<Operand> values, Destination destination) {
    callOnStack(name, pushValues(values), destination);
  }

  private void callOnStack(Datum function, Span span, Destination destination) {
    out.deliver(out.call(Op.CALL_ON_STACK, span.after(Operand.constant(function))), destination);
  }

  private void callOnStack(Meaning.Predefined builtin, Span span, Destination destination) {
    Operand id = new Operand.Immediate(builtin.id());
    out.deliver(out.call(Op.CALL_BUILTIN_ON_STACK, span.after(id)), destination);
  }

  private Span pushValues(List<Operand> values) {
    Operand first = out.cells(0);
    for (Operand value : values) {
      out.perform(Op.STORE, out.cells(1), value);
    }
    return new Span(first, values.size());
  }

  private Span pushForms(List<Datum> forms) {
    Operand first = out.cells(0);
    for (Datum form : forms) {
      Emitter.Mark mark = out.mark();
      out.perform(Op.STORE, out.cells(0), translator.value(form));
      out.restore(mark);
      out.cells(1);
    }
    return new Span(first, forms.size());
  }

  private static void requireCount(Meaning.Predefined builtin, int count) {
    BuiltinInfo info = builtin.info();
    if (!info.accepts(count)) {
      throw new Refusal("wrong number of arguments for " + info.name());
    }
  }

  private void requirePermit(Meaning.Predefined builtin) {
    if (!translator.environment.permits(builtin.info())) {
      throw new Refusal("a built-in with effects");
    }
  }
}
