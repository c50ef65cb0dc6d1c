package utilisp.core.compile.jvm;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import utilisp.core.compile.ir.Boxing;
import utilisp.core.compile.ir.Flow;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Liveness;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Procedure;

/**
 * A procedure with all that the back end has worked out about it.
 *
 * @param unboxed the registers that need a second JVM local, for the bits of an unboxed number
 */
record AnalysedProcedure(
    Procedure procedure,
    Flow flow,
    Liveness liveness,
    FrameLayout frame,
    SavedRegisters saves,
    BitSet unboxed) {
  /**
   * HotSpot compiles no method of over 8,000 bytes, unless it is told to, as by the launcher. The
   * estimate below errs upward.
   */
  private static final int MOST_METHOD_BYTES =
      Boolean.getBoolean("utilisp.hugeMethods") ? 20_000 : 7000;

  private static final int MOST_LEAF_STEPS = 24;

  private static final int BYTES_PER_INSTRUCTION = 10;
  private static final int BYTES_PER_WRITTEN_OUT = 18;
  private static final int BYTES_PER_REGISTER = 3;
  private static final int BYTES_PER_HOME_OR_CONSTANT = 12;
  private static final int BYTES_PER_CALL = 30;
  private static final int BYTES_PER_SAVE = 14;

  /** The instructions from {@code start} up to {@code end}, which make one JVM method. */
  record Part(int number, int start, int end) {
    boolean contains(int at) {
      return at >= start && at < end;
    }
  }

  static AnalysedProcedure of(Procedure translated) {
    Procedure procedure = Boxing.insertBoxes(translated);
    Flow flow = new Flow(procedure);
    Liveness liveness = new Liveness(procedure, flow);
    FrameLayout frame = new FrameLayout(procedure, flow, liveness);
    SavedRegisters saves = new SavedRegisters(procedure, flow, liveness, frame);
    return new AnalysedProcedure(
        procedure, flow, liveness, frame, saves, unboxedRegisters(procedure));
  }

  private static BitSet unboxedRegisters(Procedure procedure) {
    BitSet registers = new BitSet();
    for (Instruction instruction : procedure.code()) {
      for (Operand operand : instruction.operands()) {
        if (operand instanceof Register register && register.unboxed()) {
          registers.set(register.number());
        }
      }
    }
    return registers;
  }

  Instruction instruction(int at) {
    return procedure.code().get(at);
  }

  /** Whether the code is short, and has neither a loop nor a call of Lisp code. */
  boolean isSmallLeaf() {
    int steps = 0;
    for (int at = 0; at < procedure.code().size(); at++) {
      Instruction instruction = instruction(at);
      Op op = instruction.op();
      if (flow.isReachable(at)) {
        if (op.callsLisp() || op == Op.POLL || (op.usesStack() && instruction.flag())) {
          return false;
        }
        steps += op.shape == Op.Shape.CONTROL || op == Op.MOVE || op == Op.CAPTURE ? 0 : 1;
      }
    }
    return steps <= MOST_LEAF_STEPS;
  }

  List<Part> split() {
    List<Part> parts = new ArrayList<>();
    int start = 0;
    int bytes = 0;
    for (int at = 0; at < procedure.code().size(); at++) {
      if (bytes > MOST_METHOD_BYTES) {
        parts.add(new Part(parts.size(), start, at));
        start = at;
        bytes = 0;
      }
      bytes += estimate(at);
    }
    parts.add(new Part(parts.size(), start, procedure.code().size()));
    return parts;
  }

  private int estimate(int at) {
    Instruction instruction = instruction(at);
    Op op = instruction.op();
    if (!flow.isReachable(at) || op == Op.LABEL || op == Op.NEED_WORDS || liveness.isDead(at)) {
      return 0;
    }
    int bytes =
        switch (op) {
          case MOVE, JUMP, RETURN, EQ, IS_FIXNUM -> BYTES_PER_REGISTER;
          case IS_VECTOR, IS_STRING, IS_OBJECT, IS_FLONUM, IN_VECTOR, IN_STRING ->
              BYTES_PER_WRITTEN_OUT + BYTES_PER_INSTRUCTION;
          case ELEMENT, SET_ELEMENT, VECTOR_LENGTH, FLONUM_LESS, FLONUM_EQUAL ->
              BYTES_PER_WRITTEN_OUT;
          default -> op.shape == Op.Shape.FLONUM ? BYTES_PER_WRITTEN_OUT : BYTES_PER_INSTRUCTION;
        };
    for (Operand operand : instruction.operands()) {
      boolean small =
          operand instanceof Register register
              ? !frame.hasHome(register.number())
              : !(operand instanceof Operand.Quote);
      bytes += small ? BYTES_PER_REGISTER : BYTES_PER_HOME_OR_CONSTANT;
      bytes += op.takesUnboxed() || op == Op.CAPTURE ? 2 : 0;
    }
    if (instruction.result() != Instruction.NO_RESULT && frame.hasHome(instruction.result())) {
      bytes += BYTES_PER_SAVE;
    }
    int[] saved = frame.saved(at);
    for (int i = 0; i < saved.length; i++) {
      bytes +=
          saves.cellOf(at, saved[i]) == frame.cell(instruction.depth()) + i ? 0 : BYTES_PER_SAVE;
      bytes += saves.mustReload(at, saved[i]) ? BYTES_PER_SAVE : 0;
    }
    return bytes + (op.usesStack() ? BYTES_PER_CALL : 0);
  }
}
