package utilisp.core.compile.ir;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Operand.Register;

/**
 * Puts unboxed numbers into the heap where they are needed as words, and no sooner.
 *
 * <p>Arithmetic leaves a flonum, or an integer of up to 64 bits, as a marker in its register, with
 * the bits beside it. This pass finds the registers that may hold such a marker, and boxes them
 * before any other use. The box replaces the marker, and a number is boxed before it is copied, so
 * that it has one identity however often it is used.
 */
public final class Boxing {
  private final List<Instruction> code;
  private final Flow flow;
  private final Liveness liveness;

  /** Before each instruction, the registers that may be unboxed; null if not reached. */
  private final @Nullable BitSet[] unboxed;

  private final BitSet pending = new BitSet();

  /**
   * Whether a box was added whose failure leads to a handler, a path that is yet to be looked at.
   */
  private boolean addedPaths;

  private Boxing(Procedure procedure) {
    code = procedure.code();
    flow = new Flow(procedure);
    liveness = new Liveness(procedure, flow);
    unboxed = new BitSet[code.size() + 1];
    unboxed[0] = new BitSet();
    for (int at = 0; at >= 0; at = pending.nextSetBit(0)) {
      pending.clear(at);
      step(at);
    }
  }

  public static Procedure insertBoxes(Procedure procedure) {
    for (Instruction instruction : procedure.code()) {
      if (instruction.op().givesUnboxed()) {
        return withBoxes(procedure);
      }
    }
    return procedure;
  }

  private static Procedure withBoxes(Procedure old) {
    Boxing pass = new Boxing(old);
    Procedure boxed =
        new Procedure(pass.rewritten(), old.registers(), old.minArgs(), old.maxArgs(), old.mode());
    return pass.addedPaths ? withBoxes(boxed) : boxed;
  }

  private void step(int at) {
    Instruction instruction = code.get(at);
    BitSet after = mayBeUnboxed(at);
    after.andNot(toBox(at));
    if (flow.jumpTarget(at) != Flow.NOWHERE) {
      BitSet there = (BitSet) after.clone();
      if (instruction.op() == Op.IS_UNBOXED) {
        there.clear(((Register) instruction.operands().get(0)).number());
      }
      reach(flow.jumpTarget(at), there);
    }
    if (instruction.result() != Instruction.NO_RESULT) {
      boolean copied =
          instruction.op() == Op.MOVE
              && instruction.operands().get(0) instanceof Register source
              && after.get(source.number());
      after.set(instruction.result(), copied || instruction.op().givesUnboxed());
    }
    if (flow.fallsThrough(at)) {
      reach(at + 1, after);
    }
  }

  private void reach(int at, BitSet more) {
    BitSet old = unboxed[at];
    BitSet all = (BitSet) more.clone();
    if (old != null) {
      all.or(old);
    }
    if (!all.equals(old)) {
      unboxed[at] = all;
      pending.set(at);
    }
  }

  private BitSet mayBeUnboxed(int at) {
    BitSet registers = (BitSet) Objects.requireNonNull(unboxed[at]).clone();
    for (int r = registers.nextSetBit(0); r >= 0; r = registers.nextSetBit(r + 1)) {
      registers.set(r, !flow.isSurelyWord(at, r));
    }
    return registers;
  }

  private BitSet toBox(int at) {
    BitSet registers = new BitSet();
    for (Operand operand : code.get(at).operands()) {
      if (operand instanceof Register register && needsWord(at, register)) {
        registers.set(register.number());
      }
    }
    registers.and(mayBeUnboxed(at));
    return registers;
  }

  private boolean needsWord(int at, Register register) {
    Instruction instruction = code.get(at);
    return switch (instruction.op()) {
      case MOVE -> !liveness.isDead(at) && liveness.across(at).get(register.number());
      case EQ ->
          !(instruction.operands().get(0) instanceof Operand.Immediate
              || instruction.operands().get(1) instanceof Operand.Immediate);
      case IS_FIXNUM, CAPTURE -> false;
      default -> !instruction.op().takesUnboxed();
    };
  }

  private List<Instruction> rewritten() {
    List<Instruction> result = new ArrayList<>();
    for (int at = 0; at < code.size(); at++) {
      Instruction old = code.get(at);
      if (unboxed[at] == null) {
        result.add(old);
        continue;
      }
      BitSet boxed = toBox(at);
      for (int r = boxed.nextSetBit(0); r >= 0; r = boxed.nextSetBit(r + 1)) {
        addBox(result, r, old.in());
        addedPaths |= old.in().handler() != null;
      }
      BitSet left = mayBeUnboxed(at);
      left.andNot(boxed);
      List<Operand> operands = new ArrayList<>();
      for (Operand operand : old.operands()) {
        operands.add(
            operand instanceof Register register && left.get(register.number())
                ? new Register(register.number(), true)
                : operand);
      }
      result.add(
          new Instruction(old.op(), old.result(), operands, old.target(), old.flag(), old.in()));
    }
    return result;
  }

  private static void addBox(List<Instruction> code, int register, Instruction.Surroundings in) {
    List<Operand> number = List.of(new Register(register, true));
    Label boxed = new Label();
    code.add(new Instruction(Op.IS_UNBOXED, Instruction.NO_RESULT, number, boxed, false, in));
    code.add(new Instruction(Op.BOX, register, number, in.handler(), false, in));
    code.add(new Instruction(Op.LABEL, Instruction.NO_RESULT, List.of(), boxed, false, in));
  }
}
