package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;

/** Turns a mapping function into a loop, when its function argument is written in place. */
final class Mappers {
  /** What a mapping does with the function's values. */
  private enum Use {
    DROP,
    COLLECT,
    JOIN,
    SOME,
    EVERY,
    MEM,
    ASS
  }

  private record Mapper(Use use, boolean passesTails) {
    boolean takesKey() {
      return use == Use.MEM || use == Use.ASS;
    }
  }

  private static final Map<String, Mapper> MAPPERS =
      Map.of(
          "mapc", new Mapper(Use.DROP, false),
          "map", new Mapper(Use.DROP, true),
          "mapcar", new Mapper(Use.COLLECT, false),
          "maplist", new Mapper(Use.COLLECT, true),
          "mapcan", new Mapper(Use.JOIN, false),
          "mapcon", new Mapper(Use.JOIN, true),
          "some", new Mapper(Use.SOME, false),
          "every", new Mapper(Use.EVERY, false),
          "mem", new Mapper(Use.MEM, false),
          "ass", new Mapper(Use.ASS, false));

  private final Translator translator;
  private final Emitter out;

  Mappers(Translator translator) {
    this.translator = translator;
    this.out = translator.out;
  }

  /** False if this is no such call; then nothing was emitted. */
  boolean translate(String name, List<Datum> arguments, Destination destination) {
    Mapper mapper = MAPPERS.get(name);
    if (mapper == null) {
      return false;
    }
    Function<List<Operand>, Register> function =
        writtenInPlace(arguments.get(mapper.takesKey() ? 0 : 1));
    if (function == null) {
      return false;
    }
    Operand key = mapper.takesKey() ? translator.copy(arguments.get(1)) : Operand.NIL;
    Register rest = translator.into(arguments.get(mapper.takesKey() ? 2 : 0));
    Operand first = mapper.use() == Use.EVERY ? Operand.T : Operand.NIL;
    Register result = out.compute(Op.MOVE, mapper.use() == Use.DROP ? rest : first);
    Register last = out.compute(Op.MOVE, Operand.NIL);
    Label next = new Label();
    Label done = new Label();

    out.place(next);
    out.jumpUnless(Op.IS_CONS, done, rest);
    Operand item = mapper.passesTails() ? rest : out.compute(Op.CAR, rest);
    Operand passed = mapper.use() == Use.ASS ? keyOf(name, item) : item;
    Register value = function.apply(mapper.takesKey() ? List.of(key, passed) : List.of(passed));
    switch (mapper.use()) {
      case DROP -> {}
      case COLLECT -> append(out.cons(value, Operand.NIL), result, last);
      case JOIN -> out.move(last, out.cons(value, last));
      case SOME, MEM -> out.unless(Op.EQ, () -> stop(result, rest, done), value, Operand.NIL);
      case ASS -> out.unless(Op.EQ, () -> stop(result, item, done), value, Operand.NIL);
      case EVERY -> out.when(Op.EQ, () -> stop(result, Operand.NIL, done), value, Operand.NIL);
    }
    out.set(rest, Op.CDR, rest);
    out.poll();
    out.jump(next);
    out.place(done);
    if (mapper.use() == Use.JOIN) {
      join(last, result);
    }
    out.deliver(result, destination);
    return true;
  }

  /** The car of an association; {@code ass} itself rejects an atom. */
  private Operand keyOf(String name, Operand association) {
    Runnable fail =
        () -> {
          List<Operand> culprit =
              List.of(Operand.NIL, Operand.NIL, out.cons(association, Operand.NIL));
          new BuiltinCall(out, builtin(name), culprit).fail();
        };
    out.unless(Op.IS_CONS, fail, association);
    return out.compute(Op.CAR, association);
  }

  private void append(Operand cell, Register list, Register last) {
    out.when(Op.EQ, () -> out.move(list, cell), last, Operand.NIL);
    out.unless(Op.EQ, () -> out.perform(Op.SET_FRESH_CDR, last, cell), last, Operand.NIL);
    out.move(last, cell);
  }

  private void stop(Register result, Operand value, Label done) {
    out.move(result, value);
    out.jump(done);
  }

  /** Joins the values, which are listed last first, as {@code nconc} of them all would. */
  private void join(Register values, Register result) {
    Label next = new Label();
    Label done = new Label();
    out.jumpUnless(Op.IS_CONS, done, values);
    out.set(result, Op.CAR, values);
    out.place(next);
    out.set(values, Op.CDR, values);
    out.jumpUnless(Op.IS_CONS, done, values);
    Register joined = out.register();
    List<Operand> lists = List.of(out.compute(Op.CAR, values), result);
    translator.calls.callBuiltin(builtin("nconc"), lists, new Destination.Into(joined));
    out.move(result, joined);
    out.jump(next);
    out.place(done);
  }

  private static Meaning.Predefined builtin(String name) {
    return new Meaning.Predefined(Codes.builtinNumber(name));
  }

  /** How to call what {@code (function x)} or {@code (quote x)} gives, if the form is that. */
  private @Nullable Function<List<Operand>, Register> writtenInPlace(Datum form) {
    if (!form.isCons() || !isQuoting(form.car()) || !form.cdr().isCons()) {
      return null;
    }
    Datum function = form.cdr().car();
    if (function.isCons() && function.car().word() == translator.vm.symbol(Known.LAMBDA)) {
      return values -> callLambda(function, values);
    }
    if (!function.isSymbol()) {
      return null;
    }
    Meaning meaning = translator.environment.argumentMeaning(function);
    return meaning instanceof Meaning.Predefined || meaning instanceof Meaning.Function
        ? values -> callNamed(function, meaning, values)
        : null;
  }

  private boolean isQuoting(Datum head) {
    boolean named =
        head.word() == translator.vm.symbol(Known.QUOTE)
            || head.word() == translator.vm.symbol(Known.FUNCTION);
    return named
        && translator.environment.meaning(head) instanceof Meaning.Special special
        && (special.form() == SpecialForm.QUOTE || special.form() == SpecialForm.FUNCTION);
  }

  private Register callLambda(Datum lambda, List<Operand> values) {
    Register result = out.register();
    List<Register> copies = new ArrayList<>();
    for (Operand value : values) {
      copies.add(out.compute(Op.MOVE, value));
    }
    translator.calls.inLine(lambda, copies, new Destination.Into(result));
    return result;
  }

  private Register callNamed(Datum name, Meaning meaning, List<Operand> values) {
    Destination.Into into = new Destination.Into(out.register());
    Label done = new Label();
    translator.guard(() -> translator.calls.callBySymbol(name, values, into), done);
    if (meaning instanceof Meaning.Function function) {
      translator.calls.callNamed(name, function.function(), values, into);
    } else if (((Meaning.Predefined) meaning).info().accepts(values.size())) {
      translator.calls.callBuiltin((Meaning.Predefined) meaning, values, into);
    } else {
      new BuiltinCall(out, (Meaning.Predefined) meaning, values).fail();
    }
    out.place(done);
    return into.register();
  }
}
