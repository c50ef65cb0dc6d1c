package utilisp.core.compile.jvm;

import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IUSHR;

import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.gc.DirectAccess;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * Writes out the commonest accesses to a heap that allows {@link DirectAccess}. Each does what its
 * method in {@code Machine} does. HotSpot would reach the same machine code through those, but much
 * later, and not at all in a long function, where it gives up inlining.
 */
final class MemoryWriter {
  private static final String HEAP = Type.getInternalName(Heap.class);

  private final MethodVisitor out;
  private final Locals locals;
  private final FixnumWriter fixnums;
  private final Constants constants;
  private final Heap heap;
  private final DirectAccess access;

  MemoryWriter(
      MethodVisitor out, Locals locals, Constants constants, Heap heap, DirectAccess access) {
    this.out = out;
    this.locals = locals;
    this.fixnums = new FixnumWriter(out, locals);
    this.constants = constants;
    this.heap = heap;
    this.access = access;
  }

  /** False if the test is none of these; then nothing was written. */
  boolean writeTest(Instruction test, Label target) {
    boolean when = test.flag();
    switch (test.op()) {
      case IS_CONS, IS_SYMBOL -> {
        constants.load(out, heap);
        locals.load(test.operands());
        String method = test.op() == Op.IS_CONS ? "isCons" : "isSymbol";
        out.visitMethodInsn(INVOKEVIRTUAL, HEAP, method, "(I)Z", false);
        out.visitJumpInsn(when ? IFNE : IFEQ, target);
      }
      case IS_VECTOR -> testTag(Kind.VECTOR, test, target);
      case IS_STRING -> testTag(Kind.STRING, test, target);
      case IS_OBJECT -> testTag(Kind.OBJECT, test, target);
      case IS_FLONUM -> {
        if (test.operands().get(0) instanceof Register register && register.unboxed()) {
          return false;
        }
        testTag(Kind.FLONUM, test, target);
      }
      case IN_VECTOR -> testIndex(test, access.lengthOffset(), target);
      case IN_STRING -> testIndex(test, access.payloadOffset() + Format.BYTE_COUNT, target);
      default -> {
        return false;
      }
    }
    return true;
  }

  /** Leaves the result on the operand stack; false if the operation is none of these. */
  boolean writeLoad(Instruction instruction) {
    List<Operand> operands = instruction.operands();
    switch (instruction.op()) {
      case CAR -> load(operands.get(0), Format.CAR);
      case CDR -> load(operands.get(0), Format.CDR);
      case VALUE -> load(operands.get(0), Format.SYMBOL_VALUE);
      case ELEMENT -> {
        addressElement(operands);
        out.visitInsn(IALOAD);
      }
      case VECTOR_LENGTH -> {
        load(operands.get(0), access.lengthOffset());
        fixnums.tagValue();
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  /** The stores that nobody watches; false if the operation is none of these. */
  boolean writeStore(Instruction instruction) {
    List<Operand> operands = instruction.operands();
    switch (instruction.op()) {
      case SET_VALUE -> address(operands.get(0), Format.SYMBOL_VALUE);
      case SET_FRESH_CDR -> address(operands.get(0), Format.CDR);
      case SET_ELEMENT -> addressElement(operands);
      default -> {
        return false;
      }
    }
    locals.load(operands.getLast());
    out.visitInsn(IASTORE);
    return true;
  }

  private void testTag(Kind kind, Instruction test, Label target) {
    Operand value = test.operands().get(0);
    Label failed = test.flag() ? new Label() : target;
    locals.load(value);
    Bytecode.apply(out, IAND, Word.TAG_MASK);
    out.visitJumpInsn(IFNE, failed);
    load(value, 0);
    Bytecode.push(out, access.tag(kind));
    out.visitJumpInsn(test.flag() ? IF_ICMPEQ : IF_ICMPNE, target);
    if (test.flag()) {
      out.visitLabel(failed);
    }
  }

  private void testIndex(Instruction test, int lengthOffset, Label target) {
    Operand index = test.operands().get(1);
    Label failed = test.flag() ? new Label() : target;
    if (!(index instanceof Operand.Immediate constant && Word.fixnumValue(constant.bits()) >= 0)) {
      fixnums.loadValue(index);
      out.visitJumpInsn(IFLT, failed);
    }
    fixnums.loadValue(index);
    load(test.operands().get(0), lengthOffset);
    out.visitJumpInsn(test.flag() ? IF_ICMPLT : IF_ICMPGE, target);
    if (test.flag()) {
      out.visitLabel(failed);
    }
  }

  private void load(Operand object, int offset) {
    address(object, offset);
    out.visitInsn(IALOAD);
  }

  private void addressElement(List<Operand> vectorAndIndex) {
    addressPayload(vectorAndIndex.get(0), 0);
    fixnums.loadValue(vectorAndIndex.get(1));
    out.visitInsn(IADD);
  }

  void addressPayload(Operand object, int offset) {
    address(object, access.payloadOffset() + offset);
  }

  /** Leaves the heap's array and an index into it. */
  private void address(Operand object, int offset) {
    constants.load(out, heap);
    out.visitFieldInsn(GETFIELD, HEAP, "memory", "[I");
    locals.load(object);
    Bytecode.apply(out, IUSHR, Word.LOW_BITS);
    if (offset != 0) {
      Bytecode.apply(out, IADD, offset);
    }
  }
}
