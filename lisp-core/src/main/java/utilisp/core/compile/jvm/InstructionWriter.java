package utilisp.core.compile.jvm;

import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.POP;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.run.Entry;
import utilisp.core.compile.run.Link;
import utilisp.core.compile.run.Unit;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/** Writes the bytecode of single instructions. JVM local 0 is the frame's base. */
final class InstructionWriter {
  static final int BASE = 0;
  private static final int FIRST_REGISTER = 1;

  private final MethodVisitor out;
  private final Analysis analysis;
  private final FrameLayout frame;
  private final Constants constants;
  private final Unit unit;
  private final String selfName;

  /** A local for a value on its way to a home. */
  private final int spare;

  InstructionWriter(
      MethodVisitor out, Analysis analysis, Constants constants, Unit unit, String selfName) {
    this.out = out;
    this.analysis = analysis;
    this.frame = analysis.frame();
    this.constants = constants;
    this.unit = unit;
    this.selfName = selfName;
    this.spare = local(analysis.procedure().registers());
  }

  static int local(int register) {
    return FIRST_REGISTER + register;
  }

  void writeReturn(Instruction instruction) {
    load(instruction.operands());
    out.visitInsn(IRETURN);
  }

  void writeTest(Instruction test, Label target) {
    List<Operand> operands = test.operands();
    boolean when = test.flag();
    if (test.op() == Op.IS_FIXNUM) {
      load(operands);
      out.visitJumpInsn(when ? IFLT : IFGE, target); // Among values, only fixnums are negative.
    } else if (test.op() == Op.EQ && Operand.isSameConstant(operands.get(1), Operand.NIL)) {
      load(operands.get(0));
      out.visitJumpInsn(when ? IFEQ : IFNE, target);
    } else if (test.op() == Op.EQ) {
      load(operands);
      out.visitJumpInsn(when ? IF_ICMPEQ : IF_ICMPNE, target);
    } else {
      callMachine(test);
      out.visitJumpInsn(when ? IFNE : IFEQ, target);
    }
  }

  void writeCompute(Instruction instruction) {
    if (instruction.op() == Op.MOVE) {
      load(instruction.operands());
      store(instruction.result());
    } else if (callMachine(instruction)) {
      store(instruction.result());
    }
  }

  /** A call or a failure; {@code onUnwind} is where its exception goes, if anywhere. */
  void writeCall(int at, @Nullable Label onUnwind) {
    Instruction call = analysis.instruction(at);
    if (!analysis.flow().isFramed(at) && !call.op().framesItself()) {
      constants.load(out, unit.machine);
      out.visitVarInsn(ILOAD, BASE);
      Bytecode.callMachine(out, "frame");
    }
    int[] saved = frame.saved(at);
    int first = frame.cell(call.depth());
    for (int i = 0; i < saved.length; i++) {
      storeCell(first + i, local(saved[i]));
    }
    Label start = new Label();
    Label end = new Label();
    if (onUnwind != null) {
      out.visitTryCatchBlock(start, end, onUnwind, Type.getInternalName(Unwind.class));
    }
    out.visitLabel(start);
    boolean hasResult = invoke(call, first + saved.length);
    if (call.op().shape == Op.Shape.FAIL) {
      out.visitInsn(ATHROW);
    }
    out.visitLabel(end);
    if (hasResult && call.op().shape == Op.Shape.CALL) {
      store(call.result());
    }
    for (int i = 0; i < saved.length; i++) {
      addressCell(first + i);
      out.visitInsn(IALOAD);
      out.visitVarInsn(ISTORE, local(saved[i]));
    }
  }

  private boolean invoke(Instruction call, int top) {
    List<Operand> operands = call.operands();
    switch (call.op()) {
      case CALL_SELF -> {
        loadCellNumber(top);
        load(operands);
        pad(operands.size(), analysis.procedure().registerArguments());
        String descriptor = Bytecode.intMethod(1 + analysis.procedure().registerArguments());
        out.visitMethodInsn(INVOKESTATIC, Bytecode.CLASS_NAME, selfName, descriptor, false);
      }
      case CALL_LINK -> {
        // The call stands here and not in Machine, so that each site has its own type profile.
        load(operands.get(0));
        out.visitFieldInsn(
            GETFIELD, Type.getInternalName(Link.class), "entry", Type.getDescriptor(Entry.class));
        loadCellNumber(top);
        load(operands.subList(1, operands.size()));
        pad(operands.size() - 1, Procedure.REGISTER_ARGUMENTS);
        String descriptor = Bytecode.intMethod(1 + Procedure.REGISTER_ARGUMENTS);
        out.visitMethodInsn(
            INVOKEVIRTUAL, Type.getInternalName(Entry.class), "call", descriptor, false);
      }
      case CALL_STATIC -> invokeBuiltin(operands, top);
      default -> {
        constants.load(out, unit.machine);
        if (call.op().framesItself()) {
          out.visitVarInsn(ILOAD, BASE);
        }
        loadCellNumber(top);
        load(operands);
        return Bytecode.callMachine(out, call.op().name());
      }
    }
    return true;
  }

  private void invokeBuiltin(List<Operand> operands, int top) {
    BuiltinInfo.Method method = (BuiltinInfo.Method) ((Operand.Held) operands.get(1)).object();
    List<Operand> arguments = operands.subList(2, operands.size());
    constants.load(out, unit.machine);
    loadCellNumber(top);
    load(operands.get(0));
    Bytecode.callMachine(out, "vmForBuiltin");
    load(arguments);
    String descriptor =
        "("
            + Type.getDescriptor(Vm.class)
            + "I".repeat(arguments.size())
            + (method.returnsBoolean() ? ")Z" : ")I");
    out.visitMethodInsn(
        INVOKESTATIC, method.owner().replace('.', '/'), method.name(), descriptor, false);
    if (method.returnsBoolean()) {
      out.visitMethodInsn(INVOKESTATIC, Type.getInternalName(Word.class), "bool", "(Z)I", false);
    }
  }

  void pad(int count, int wanted) {
    for (int i = count; i < wanted; i++) {
      Bytecode.push(out, Word.ABSENT);
    }
  }

  private boolean callMachine(Instruction instruction) {
    constants.load(out, unit.machine);
    load(instruction.operands());
    return Bytecode.callMachine(out, instruction.op().name());
  }

  private void load(List<Operand> operands) {
    for (Operand operand : operands) {
      load(operand);
    }
  }

  private void load(Operand operand) {
    if (operand instanceof Operand.Register register && frame.hasHome(register.number())) {
      addressCell(frame.home(register.number()));
      out.visitInsn(IALOAD);
    } else if (operand instanceof Operand.Register register) {
      out.visitVarInsn(ILOAD, local(register.number()));
    } else if (operand instanceof Operand.Immediate immediate) {
      Bytecode.push(out, immediate.bits());
    } else if (operand instanceof Operand.Quote quote) {
      constants.loadQuote(out, unit, quote.datum());
    } else if (operand instanceof Operand.Cell cell) {
      loadCellNumber(frame.cell(cell.depth()));
    } else if (operand instanceof Operand.Held held) {
      constants.load(out, held.object());
    } else {
      constants.loadSite(out, unit, operand);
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
      out.visitVarInsn(ISTORE, local(register));
    }
  }

  private void storeCell(int offset, int local) {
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
}
