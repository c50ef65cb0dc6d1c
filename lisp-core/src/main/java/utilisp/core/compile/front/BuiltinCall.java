package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.vm.BuiltinInfo;

/**
 * A call of a built-in on known operands. In-line code falls back on it for all but the common
 * case, so errors are always the built-in's own.
 */
record BuiltinCall(Emitter out, Meaning.Predefined builtin, List<Operand> values) {
  Operand get(int index) {
    return values.get(index);
  }

  int count() {
    return values.size();
  }

  Register call() {
    BuiltinInfo info = builtin.info();
    return info.method().takesArgs()
        ? emit(Op.CALL_BUILTIN, List.of(throughTable()))
        : callMethod(info.method(), info.maxArgs());
  }

  /** Calls a method that does the built-in's work for this number of arguments. */
  Register callMethod(BuiltinInfo.Method method, int parameters) {
    Operand id = new Operand.Immediate(builtin.id());
    return emit(Op.CALL_STATIC, padded(id, new Operand.Held(method), parameters));
  }

  /** Goes on only if a test holds; otherwise the built-in must reject the arguments. */
  void require(Op test, Operand... operands) {
    out.unless(test, this::fail, operands);
  }

  void fail() {
    out.fail(Op.FAIL_IN_BUILTIN, throughTable());
  }

  private Register emit(Op op, List<Operand> operands) {
    if (!builtin.info().readsOnly()) {
      return out.call(op, operands);
    }
    Register result = out.register();
    out.callQuietly(result, op, operands);
    return result;
  }

  private Operand[] throughTable() {
    Operand id = new Operand.Immediate(builtin.id());
    return padded(id, new Operand.Immediate(count()), Procedure.REGISTER_ARGUMENTS)
        .toArray(new Operand[0]);
  }

  private List<Operand> padded(Operand first, Operand second, int arguments) {
    List<Operand> operands = new ArrayList<>(List.of(first, second));
    for (int i = 0; i < arguments; i++) {
      operands.add(i < count() ? get(i) : Operand.ABSENT);
    }
    return operands;
  }
}
