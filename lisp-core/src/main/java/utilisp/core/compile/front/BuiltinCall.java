package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.ir.Step;
import utilisp.core.vm.BuiltinInfo;

/**
 * A call of a built-in on known operands. In-line code falls back on it for all but the common
 * case, so errors are always the built-in's own.
 */
record BuiltinCall(Translator translator, Meaning.Predefined builtin, List<Operand> values) {
  Operand get(int index) {
    return values.get(index);
  }

  int count() {
    return values.size();
  }

  String name() {
    return builtin.info().name();
  }

  Operand call() {
    BuiltinInfo info = builtin.info();
    if (!info.method().takesArgs()) {
      return callMethod(info.method(), info.maxArgs());
    }
    if (count() <= Procedure.REGISTER_ARGUMENTS) {
      return emit(Op.CALL_BUILTIN, throughTable());
    }
    Operand first = out().pushValues(values);
    Operand result =
        emit(Op.CALL_BUILTIN_ON_STACK, List.of(id(), first, new Operand.Immediate(count())));
    out().cells(-count());
    return result;
  }

  /** Calls a method that does the built-in's work for this number of arguments. */
  Operand callMethod(BuiltinInfo.Method method, int parameters) {
    boolean leaf = translator.mode.isHot() && BuiltinEffects.isLeaf(builtin.info());
    return emit(leaf ? Op.CALL_LEAF : Op.CALL_STATIC, padded(new Operand.Held(method), parameters));
  }

  /** Goes on only if a test holds; otherwise the built-in must reject the arguments. */
  void require(Op test, Operand... operands) {
    out().unless(test, this::fail, operands);
  }

  void fail() {
    if (translator.mode.isHot()) {
      out().checkpoints.retry(Step.Kind.CALL, asStep());
    } else {
      out().callQuietly(null, Op.FAIL_IN_BUILTIN, throughTable());
    }
  }

  private Operand emit(Op op, List<Operand> operands) {
    Emitter out = out();
    boolean hot = translator.mode.isHot();
    BuiltinInfo info = builtin.info();
    if (!(hot ? BuiltinEffects.isClosed(info, count()) : info.readsOnly())) {
      return translator.openCall(op, operands, Step.Kind.CALL, asStep());
    }
    Register result = out.register();
    out.callQuietly(result, op, operands);
    if (hot) {
      out.when(Op.EQ, this::fail, result, Operand.ABSENT);
    }
    if (!BuiltinEffects.onlyReads(info)) {
      out.checkpoints.afterStore(result);
    }
    return result;
  }

  /** The operands of a {@link Step.Kind#CALL}. */
  List<Operand> asStep() {
    List<Operand> operands = new ArrayList<>(values);
    operands.addAll(0, List.of(Operand.NIL, Operand.constant(translator.codePiece(builtin))));
    return operands;
  }

  private List<Operand> throughTable() {
    return padded(new Operand.Immediate(count()), Procedure.REGISTER_ARGUMENTS);
  }

  private List<Operand> padded(Operand second, int arguments) {
    List<Operand> operands = new ArrayList<>(List.of(id(), second));
    for (int i = 0; i < arguments; i++) {
      operands.add(i < count() ? get(i) : Operand.ABSENT);
    }
    return operands;
  }

  private Operand id() {
    return new Operand.Immediate(builtin.id());
  }

  private Emitter out() {
    return translator.out;
  }
}
