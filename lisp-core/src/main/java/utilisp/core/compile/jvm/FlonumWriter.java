package utilisp.core.compile.jvm;

import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DCMPG;
import static org.objectweb.asm.Opcodes.DDIV;
import static org.objectweb.asm.Opcodes.DMUL;
import static org.objectweb.asm.Opcodes.DNEG;
import static org.objectweb.asm.Opcodes.DSUB;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import utilisp.core.compile.ir.Flow;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.run.Unit;

/** Writes out the operations on flonums, whose types the code has checked. */
final class FlonumWriter {
  private static final String DOUBLE = "java/lang/Double";

  private final MethodVisitor out;
  private final Locals locals;
  private final Flow flow;
  private final Constants constants;
  private final Unit unit;

  FlonumWriter(MethodVisitor out, Locals locals, Flow flow, Constants constants, Unit unit) {
    this.out = out;
    this.locals = locals;
    this.flow = flow;
    this.constants = constants;
    this.unit = unit;
  }

  /** False if the test is none of these; then nothing was written. */
  boolean writeTest(int at, Instruction test, Label target) {
    boolean when = test.flag();
    switch (test.op()) {
      case IS_FINITE -> {
        loadDoubles(at, test);
        out.visitMethodInsn(INVOKESTATIC, DOUBLE, "isFinite", "(D)Z", false);
        out.visitJumpInsn(when ? IFNE : IFEQ, target);
      }
      case FLONUM_LESS -> {
        loadDoubles(at, test);
        out.visitInsn(DCMPG);
        out.visitJumpInsn(when ? IFLT : IFGE, target);
      }
      case FLONUM_EQUAL -> {
        loadDoubles(at, test);
        out.visitInsn(DCMPG);
        out.visitJumpInsn(when ? IFEQ : IFNE, target);
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  /** Leaves the bits of the result on the operand stack. */
  void writeBits(int at, Instruction instruction) {
    loadDoubles(at, instruction);
    out.visitInsn(
        switch (instruction.op()) {
          case FLONUM_ADD -> DADD;
          case FLONUM_SUBTRACT -> DSUB;
          case FLONUM_MULTIPLY -> DMUL;
          case FLONUM_DIVIDE -> DDIV;
          case FLONUM_NEGATE -> DNEG;
          default -> throw new IllegalArgumentException(instruction.op() + " gives no flonum");
        });
    out.visitMethodInsn(INVOKESTATIC, DOUBLE, "doubleToRawLongBits", "(D)J", false);
  }

  private void loadDoubles(int at, Instruction instruction) {
    for (Operand operand : instruction.operands()) {
      if (operand instanceof Register register && flow.isUnboxedFlonum(at, register.number())) {
        locals.loadBits(operand);
        out.visitMethodInsn(INVOKESTATIC, DOUBLE, "longBitsToDouble", "(J)D", false);
      } else {
        constants.load(out, unit.numbers);
        locals.loadUnboxed(operand);
        Bytecode.callNumbers(out, "flonum");
      }
    }
  }
}
