package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Mapper;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Step;
import utilisp.gc.Word;

/** Turns a mapping function into a loop. A function argument that is written in place joins it. */
final class Mappers {
  private final Translator translator;
  private final Emitter out;

  Mappers(Translator translator, Emitter out) {
    this.translator = translator;
    this.out = out;
  }

  /** False if this is no such call; then nothing was emitted. */
  boolean translate(Meaning.Predefined builtin, Datum form, Destination destination) {
    Mapper mapper = Mapper.named(builtin.info().name());
    if (mapper == null) {
      return false;
    }
    translator.refuseLoopInCallee();
    int position = mapper.takesKey() ? 0 : 1;
    // The language lists the functions whose argument compile makes part of the caller.
    Datum written =
        mapper == Mapper.FILTER && !translator.mode.isHot()
            ? null
            : translator.quoted(form.cdr().elements().get(position));
    Function<List<Operand>, Operand> inPlace = written == null ? null : caller(written);
    Map<Integer, Operand> known = Map.of();
    if (written != null && inPlace != null) {
      known = Map.of(position, Operand.constant(written));
    } else {
      translator.environment.requirePermit(builtin.info());
    }
    List<Operand> values =
        translator.calls.arguments.of(form, translator.codePiece(builtin), known);
    Operand function = copy(values.get(position));
    Loop loop =
        new Loop(
            builtin,
            mapper,
            function,
            mapper.takesKey() ? copy(values.get(1)) : Operand.NIL,
            values.get(mapper.takesKey() ? 2 : 0));
    loop.emit(inPlace != null ? inPlace : passed -> translator.calls.callValue(function, passed));
    out.deliver(loop.result, destination);
    return true;
  }

  private Operand copy(Operand value) {
    return value instanceof Register ? out.compute(Op.MOVE, value) : value;
  }

  /** The registers and the code of one mapping. */
  private final class Loop {
    private final Meaning.Predefined builtin;
    private final Mapper mapper;
    private final Operand function;
    private final Operand key;
    private final Register rest;
    private final Register result;
    private final Register last;
    private final Label done = new Label();

    Loop(Meaning.Predefined builtin, Mapper mapper, Operand function, Operand key, Operand list) {
      this.builtin = builtin;
      this.mapper = mapper;
      this.function = function;
      this.key = key;
      rest = out.compute(Op.MOVE, list);
      Operand first = mapper.use == Mapper.Use.EVERY ? Operand.T : Operand.NIL;
      result = out.compute(Op.MOVE, mapper.use == Mapper.Use.DROP ? rest : first);
      last = out.compute(Op.MOVE, Operand.NIL);
    }

    void emit(Function<List<Operand>, Operand> call) {
      Label next = new Label();
      out.place(next);
      out.checkpoints.noteEffect();
      out.jumpUnless(Op.IS_CONS, done, rest);
      Operand item = mapper.passesTails ? rest : out.compute(Op.CAR, rest);
      Operand passed = mapper == Mapper.ASS ? keyOf(item) : item;
      List<Operand> values = mapper.takesKey() ? List.of(key, passed) : List.of(passed);
      Operand value = callInStep(call, values, item);
      switch (mapper.use) {
        case DROP -> {}
        case COLLECT, JOIN -> append(value);
        case FILTER ->
            out.unless(Op.EQ, () -> append(out.compute(Op.CAR, rest)), value, Operand.NIL);
        case SOME -> out.unless(Op.EQ, () -> stop(rest), value, Operand.NIL);
        case ASS -> out.unless(Op.EQ, () -> stop(item), value, Operand.NIL);
        case EVERY -> out.when(Op.EQ, () -> stop(Operand.NIL), value, Operand.NIL);
      }
      out.set(rest, Op.CDR, rest);
      out.jump(next);
      out.place(done);
      if (mapper.use == Mapper.Use.JOIN) {
        out.callQuietly(result, Op.JOIN_LISTS, List.of(result));
        out.checkpoints.afterStore(result);
      }
    }

    private Operand callInStep(
        Function<List<Operand>, Operand> call, List<Operand> values, Operand item) {
      Register value = out.register();
      Emitter.Mark mark = out.mark();
      out.checkpoints.push(
          Step.Kind.MAPPING,
          Operand.fixnum(mapper.ordinal()),
          function,
          key,
          rest,
          mapper == Mapper.ASS ? item : Operand.NIL,
          result,
          last);
      List<Operand> step = new ArrayList<>(List.of(Operand.NIL, function));
      step.addAll(values);
      out.poll(() -> out.checkpoints.retry(Step.Kind.CALL, step));
      out.move(value, call.apply(values));
      out.restore(mark);
      return value;
    }

    /** The car of an association; {@code ass} itself rejects an atom. */
    private Operand keyOf(Operand association) {
      new BuiltinCall(translator, builtin, List.of(function, key, rest))
          .require(Op.IS_CONS, association);
      return out.compute(Op.CAR, association);
    }

    private void append(Operand element) {
      Operand cell = out.cons(element, Operand.NIL);
      out.when(Op.EQ, () -> out.move(result, cell), last, Operand.NIL);
      out.unless(Op.EQ, () -> out.perform(Op.SET_FRESH_CDR, last, cell), last, Operand.NIL);
      out.move(last, cell);
    }

    private void stop(Operand value) {
      out.move(result, value);
      out.jump(done);
    }
  }

  /** How to call a function that is written in place, if the text says enough about it. */
  private @Nullable Function<List<Operand>, Operand> caller(Datum function) {
    if (translator.isLambda(function)) {
      return values -> {
        Register result = out.register();
        translator.calls.inLine(
            translator.pool.of(Word.NIL), function, values, new Destination.Into(result));
        return result;
      };
    }
    Meaning meaning = function.isSymbol() ? translator.environment.argumentMeaning(function) : null;
    return meaning instanceof Meaning.Predefined || meaning instanceof Meaning.Function
        ? values -> callNamed(function, meaning, values)
        : null;
  }

  private Register callNamed(Datum name, Meaning meaning, List<Operand> values) {
    Destination.Into into = new Destination.Into(out.register());
    if (meaning instanceof Meaning.Function function) {
      translator.calls.callNamed(name, function.function(), values, into);
    } else if (meaning instanceof Meaning.Predefined builtin
        && builtin.info().accepts(values.size())) {
      translator.environment.requirePermit(builtin.info());
      translator.calls.callBuiltin(builtin, values, into);
    } else {
      new BuiltinCall(translator, (Meaning.Predefined) meaning, values).fail();
    }
    return into.register();
  }
}
