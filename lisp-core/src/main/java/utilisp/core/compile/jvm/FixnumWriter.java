package utilisp.core.compile.jvm;

import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IDIV;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.IREM;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IXOR;

import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Operand;
import utilisp.gc.Word;

/** Writes out the commonest operations on tagged fixnums, whose types the code has checked. */
final class FixnumWriter {
  private final MethodVisitor out;
  private final Locals locals;

  FixnumWriter(MethodVisitor out, Locals locals) {
    this.out = out;
    this.locals = locals;
  }

  /** False if the test is none of these; then nothing was written. */
  boolean writeTest(Instruction test, Label target) {
    List<Operand> operands = test.operands();
    boolean when = test.flag();
    switch (test.op()) {
      case IS_FIXNUM -> {
        locals.load(operands);
        out.visitJumpInsn(when ? IFLT : IFGE, target); // Among values, only fixnums are negative.
      }
      case IS_ODD -> {
        locals.load(operands);
        apply(IAND, 1 << Word.LOW_BITS);
        out.visitJumpInsn(when ? IFNE : IFEQ, target);
      }
      case LESS -> {
        loadWithoutTag(operands.get(0));
        loadWithoutTag(operands.get(1));
        out.visitJumpInsn(when ? IF_ICMPLT : IF_ICMPGE, target);
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  /** Leaves the result on the operand stack; false if the operation is none of these. */
  boolean writeValue(Instruction instruction) {
    List<Operand> operands = instruction.operands();
    switch (instruction.op()) {
      case ADD -> onWords(operands, IADD);
      case SUBTRACT -> onWords(operands, ISUB);
      case AND -> onWords(operands, IAND);
      case OR -> onWords(operands, IOR);
      case XOR -> onWords(operands, IXOR);
      case DIVIDE -> onValues(operands, IDIV);
      case REMAINDER -> onValues(operands, IREM);
      case MULTIPLY -> {
        locals.load(operands.get(0));
        loadValue(operands.get(1));
        out.visitInsn(IMUL);
        apply(IOR, Word.FIXNUM_TAG);
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  /** As {@link Word#fixnumValue}. */
  void loadValue(Operand fixnum) {
    if (fixnum instanceof Operand.Immediate constant) {
      Bytecode.push(out, Word.fixnumValue(constant.bits()));
    } else {
      loadWithoutTag(fixnum);
      apply(ISHR, Word.TAG_BITS + Word.LOW_BITS);
    }
  }

  /** As {@link Word#fixnum}, of the number on the operand stack. */
  void tagValue() {
    apply(ISHL, Word.LOW_BITS);
    apply(IOR, Word.FIXNUM_TAG);
  }

  /** The value in the highest bits, where its sign is the word's. */
  private void loadWithoutTag(Operand fixnum) {
    if (fixnum instanceof Operand.Immediate constant) {
      Bytecode.push(out, constant.bits() << Word.TAG_BITS);
    } else {
      locals.load(fixnum);
      apply(ISHL, Word.TAG_BITS);
    }
  }

  private void onWords(List<Operand> operands, int opcode) {
    locals.load(operands);
    out.visitInsn(opcode);
    apply(IOR, Word.FIXNUM_TAG);
  }

  private void onValues(List<Operand> operands, int opcode) {
    loadValue(operands.get(0));
    loadValue(operands.get(1));
    out.visitInsn(opcode);
    tagValue();
  }

  private void apply(int opcode, int constant) {
    Bytecode.apply(out, opcode, constant);
  }
}
