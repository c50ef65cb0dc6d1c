package utilisp.core.compile.jvm;

import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;

import java.util.BitSet;
import java.util.List;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.run.UnboxedNumbers;
import utilisp.core.compile.run.Unit;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/** Moves values between the JVM's operand stack and registers, cells and constants. */
final class Locals {
  /** The JVM local that holds the frame's base. The registers follow, a spare, and the longs. */
  static final int BASE = 0;

  private static final int FIRST_REGISTER = 1;
  private static final int SLOTS_PER_LONG = 2;

  private final MethodVisitor out;
  private final FrameLayout frame;
  private final BitSet unboxed;
  private final Constants constants;
  private final Unit unit;

  /** For a value on its way to a home. */
  private final int spare;

  Locals(MethodVisitor out, AnalysedProcedure analysis, Constants constants, Unit unit) {
    this.out = out;
    this.frame = analysis.frame();
    this.unboxed = analysis.unboxed();
    this.constants = constants;
    this.unit = unit;
    this.spare = of(analysis.procedure().registers());
  }

  static int of(int register) {
    return FIRST_REGISTER + register;
  }

  /** The local for the bits of a register's unboxed number. */
  int bitsOf(int register) {
    return spare + 1 + SLOTS_PER_LONG * unboxed.get(0, register).cardinality();
  }

  /** The verifier wants every local set on every path. */
  void clearBits() {
    for (int r = unboxed.nextSetBit(0); r >= 0; r = unboxed.nextSetBit(r + 1)) {
      out.visitInsn(LCONST_0);
      out.visitVarInsn(LSTORE, bitsOf(r));
    }
  }

  void load(List<Operand> operands) {
    for (Operand operand : operands) {
      load(operand);
    }
  }

  void load(Operand operand) {
    switch (operand) {
      case Register register when frame.hasHome(register.number()) ->
          loadCell(frame.home(register.number()));
      case Register register -> out.visitVarInsn(ILOAD, of(register.number()));
      case Operand.Immediate immediate -> Bytecode.push(out, immediate.bits());
      case Operand.Quote quote -> constants.loadQuote(out, unit, quote.datum());
      case Operand.Cell cell -> loadCellNumber(frame.cell(cell.depth()));
      case Operand.Held held -> constants.load(out, held.object());
      default -> constants.loadSite(out, unit, operand);
    }
  }

  /** Loads a word and the bits that go with it. A constant number is unboxed here and now. */
  void loadUnboxed(Operand operand) {
    Heap heap = unit.machine.heap();
    int constant = operand instanceof Operand.Quote quote ? quote.datum().word() : Word.NIL;
    if (heap.is(Kind.FLONUM, constant)) {
      Bytecode.push(out, UnboxedNumbers.FLONUM);
      out.visitLdcInsn(Double.doubleToRawLongBits(Boxes.flonumValue(heap, constant)));
    } else if (Boxes.fitsLong(heap, constant)) {
      Bytecode.push(out, UnboxedNumbers.INTEGER);
      out.visitLdcInsn(Boxes.longValue(heap, constant));
    } else {
      load(operand);
      loadBits(operand);
    }
  }

  void loadBits(Operand operand) {
    if (operand instanceof Register register && register.unboxed()) {
      out.visitVarInsn(LLOAD, bitsOf(register.number()));
    } else {
      out.visitInsn(LCONST_0);
    }
  }

  /** Takes the value off the operand stack. */
  void store(int register) {
    if (register == Instruction.NO_RESULT) {
      out.visitInsn(POP);
    } else if (frame.hasHome(register)) {
      out.visitVarInsn(ISTORE, spare);
      storeCell(frame.home(register), spare);
    } else {
      out.visitVarInsn(ISTORE, of(register));
    }
  }

  /** The same for a {@code long}. */
  void storeBits(int register) {
    if (unboxed.get(register)) {
      out.visitVarInsn(LSTORE, bitsOf(register));
    } else {
      out.visitInsn(POP2);
    }
  }

  void loadCell(int offset) {
    addressCell(offset);
    out.visitInsn(IALOAD);
  }

  void storeCell(int offset, int local) {
    addressCell(offset);
    out.visitVarInsn(ILOAD, local);
    out.visitInsn(IASTORE);
  }

  private void addressCell(int offset) {
    constants.load(out, unit.machine.roots());
    out.visitFieldInsn(GETFIELD, Type.getInternalName(Roots.class), "stack", "[I");
    loadCellNumber(offset);
  }

  void loadCellNumber(int offset) {
    out.visitVarInsn(ILOAD, BASE);
    Bytecode.push(out, offset);
    out.visitInsn(IADD);
  }

  /** Fills a list of so many arguments up. */
  void pad(int count, int wanted) {
    for (int i = count; i < wanted; i++) {
      Bytecode.push(out, Word.ABSENT);
    }
  }
}
