package utilisp.core.compile.jvm;

import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.POP;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.run.CallLink;
import utilisp.core.compile.run.Checkpoint;
import utilisp.core.compile.run.Entry;
import utilisp.core.compile.run.UnboxedNumbers;
import utilisp.core.compile.run.Unit;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Restart;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.DirectAccess;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** Writes the bytecode of single instructions. */
final class InstructionWriter {
  private static final String ENTRY_CALL = Bytecode.intMethod(1 + Procedure.REGISTER_ARGUMENTS);

  private final MethodVisitor out;
  private final Locals locals;
  private final AnalysedProcedure analysis;
  private final FrameLayout frame;
  private final Constants constants;
  private final Unit unit;
  private final String selfName;
  private final boolean hot;
  private final FixnumWriter fixnums;
  private final FlonumWriter flonums;
  private final @Nullable MemoryWriter memory;
  private final @Nullable PropertyWriter properties;

  /** The handlers to be written after the body, where they keep out of the way. */
  private final List<Catch> catches = new ArrayList<>();

  /** Turns an exception of the call at {@code top} into a value, and goes on at {@code after}. */
  private record Catch(Label handler, Label after, boolean open, int top) {}

  InstructionWriter(
      MethodVisitor out,
      Locals locals,
      AnalysedProcedure analysis,
      Constants constants,
      Unit unit,
      String selfName) {
    this.out = out;
    this.locals = locals;
    this.analysis = analysis;
    this.frame = analysis.frame();
    this.constants = constants;
    this.unit = unit;
    this.selfName = selfName;
    this.hot = analysis.procedure().mode().isHot();
    this.fixnums = new FixnumWriter(out, locals);
    this.flonums = new FlonumWriter(out, locals, analysis.flow(), constants, unit);
    Heap heap = unit.machine.heap();
    DirectAccess access = heap.directAccess();
    this.memory = access == null ? null : new MemoryWriter(out, locals, constants, heap, access);
    this.properties =
        memory == null ? null : new PropertyWriter(out, locals, constants, memory, unit);
  }

  void writeReturn(Instruction instruction) {
    locals.load(instruction.operands());
    out.visitInsn(IRETURN);
  }

  void writeTest(int at, Label target) {
    Instruction test = analysis.instruction(at);
    List<Operand> operands = test.operands();
    boolean when = test.flag();
    if (test.op() == Op.EQ && Operand.isSameConstant(operands.get(1), Operand.NIL)) {
      locals.load(operands.get(0));
      out.visitJumpInsn(when ? IFEQ : IFNE, target);
    } else if (test.op() == Op.EQ) {
      locals.load(operands);
      out.visitJumpInsn(when ? IF_ICMPEQ : IF_ICMPNE, target);
    } else if (test.op() == Op.SETS_FIXED_PROPERTY && properties != null) {
      properties.writeSet(test, target);
    } else if (!fixnums.writeTest(test, target)
        && !flonums.writeTest(at, test, target)
        && (memory == null || !memory.writeTest(test, target))) {
      callMethodOf(test);
      out.visitJumpInsn(when ? IFNE : IFEQ, target);
    }
  }

  void writeCompute(int at) {
    Instruction instruction = analysis.instruction(at);
    int result = instruction.result();
    switch (instruction.op()) {
      case NEED_WORDS -> {}
      case CAPTURE -> writeCapture(at);
      case MOVE -> {
        Operand source = instruction.operands().get(0);
        if (source instanceof Register register && register.unboxed()) {
          locals.loadBits(source);
          locals.storeBits(result);
        }
        locals.load(source);
        locals.store(result);
      }
      case CALL_LEAF -> {
        Label after = beginCatching(false, 0);
        constants.load(out, unit.machine.vm());
        invokeBuiltin(instruction.operands());
        out.visitLabel(after);
        locals.store(result);
      }
      default -> storeResult(instruction, writeOperation(at, instruction));
    }
  }

  /** Returns whether it leaves a result on the operand stack. */
  private boolean writeOperation(int at, Instruction instruction) {
    if (instruction.op().shape == Op.Shape.FLONUM) {
      flonums.writeBits(at, instruction);
      return true;
    }
    if (instruction.op() == Op.FIXED_PROPERTY && properties != null) {
      properties.writeGet(instruction);
      return true;
    }
    if (fixnums.writeValue(instruction) || (memory != null && memory.writeLoad(instruction))) {
      return true;
    }
    return (memory == null || !memory.writeStore(instruction)) && callMethodOf(instruction);
  }

  private void storeResult(Instruction instruction, boolean hasValue) {
    if (instruction.op().shape == Op.Shape.FLONUM) {
      locals.storeBits(instruction.result());
      Bytecode.push(out, UnboxedNumbers.FLONUM);
    } else if (instruction.op().shape == Op.Shape.NUMBER) {
      constants.load(out, unit.numbers);
      Bytecode.callNumbers(out, "resultBits");
      locals.storeBits(instruction.result());
    }
    if (hasValue) {
      locals.store(instruction.result());
    }
  }

  /** Hands over the registers that lie in no cell, and then the number of the checkpoint. */
  private void writeCapture(int at) {
    List<Operand> operands = analysis.instruction(at).operands();
    Map<Integer, Checkpoint.Source> sources = new HashMap<>();
    constants.load(out, unit.machine);
    int kept = 0;
    for (Operand operand : operands.subList(2, operands.size())) {
      Register register = (Register) operand;
      int number = register.number();
      if (frame.hasHome(number) && !register.unboxed()) {
        sources.put(number, Checkpoint.Source.cell(frame.home(number)));
      } else if (analysis.saves().isCapturedFromCell(at, register)) {
        sources.put(number, Checkpoint.Source.cell(analysis.saves().cellOf(at, number)));
      } else {
        sources.put(number, Checkpoint.Source.kept(kept++));
        locals.load(register);
        if (register.unboxed()) {
          locals.loadBits(register);
        }
        Bytecode.callMachine(out, register.unboxed() ? "keepUnboxed" : "keep");
      }
    }
    out.visitVarInsn(ILOAD, Locals.BASE);
    Bytecode.push(out, constants.addCheckpoint(analysis.instruction(at), frame, sources));
    Bytecode.callMachine(out, "capture");
  }

  /** A call or a failure; {@code onUnwind} is where its exception goes, if anywhere. */
  void writeCall(int at, @Nullable Label onUnwind) {
    Instruction call = analysis.instruction(at);
    writeHeader(at);
    int[] saved = frame.saved(at);
    int first = frame.cell(call.depth());
    int top = first + saved.length;
    for (int i = 0; i < saved.length; i++) {
      if (analysis.saves().cellOf(at, saved[i]) != first + i) {
        locals.storeCell(first + i, Locals.of(saved[i]));
      }
    }
    boolean open = hot && call.flag();
    Label after = open || (hot && mayRestart(call.op())) ? beginCatching(open, top) : new Label();
    if (onUnwind != null) {
      Label start = new Label();
      out.visitTryCatchBlock(start, after, onUnwind, Type.getInternalName(Unwind.class));
      out.visitLabel(start);
    }
    invoke(call, top);
    if (call.op().shape == Op.Shape.FAIL) {
      out.visitInsn(ATHROW);
      out.visitLabel(after);
      return;
    }
    out.visitLabel(after);
    locals.store(call.result());
    if (open) {
      constants.load(out, unit.machine);
      Bytecode.callMachine(out, "endOpenCall");
    }
    for (int i = 0; i < saved.length; i++) {
      if (analysis.saves().mustReload(at, saved[i])) {
        locals.loadCell(first + i);
        out.visitVarInsn(ISTORE, Locals.of(saved[i]));
      }
    }
  }

  /** Makes sure of the frame. Where an error could be reported, the frame says from which form. */
  private void writeHeader(int at) {
    Instruction call = analysis.instruction(at);
    boolean framed = analysis.flow().isFramed(at);
    boolean reported = !hot || call.flag() || call.op().callsLisp();
    if (call.op().framesItself() || (framed && !reported)) {
      return;
    }
    constants.load(out, unit.machine);
    out.visitVarInsn(ILOAD, Locals.BASE);
    Bytecode.push(out, reported ? constants.siteNumber(call.in().site()) : Unit.NO_SITE);
    Bytecode.callMachine(out, framed ? "noteSite" : "frame");
    if (hot && call.flag()) {
      constants.load(out, unit.machine);
      Bytecode.callMachine(out, "beginOpenCall");
    }
  }

  private static boolean mayRestart(Op op) {
    return switch (op) {
      case CALL_STATIC, CALL_BUILTIN, CALL_BUILTIN_ON_STACK, POLL, THROW_TO -> true;
      default -> false;
    };
  }

  /** Returns the label that must follow the call. */
  private Label beginCatching(boolean open, int top) {
    Catch entry = new Catch(new Label(), new Label(), open, top);
    Label start = new Label();
    String exception = Type.getInternalName(open ? Unwind.class : Restart.class);
    out.visitTryCatchBlock(start, entry.after(), entry.handler(), exception);
    out.visitLabel(start);
    catches.add(entry);
    return entry.after();
  }

  void writeCatches() {
    for (Catch entry : catches) {
      out.visitLabel(entry.handler());
      out.visitInsn(POP);
      if (entry.open()) {
        constants.load(out, unit.machine);
        locals.loadCellNumber(entry.top());
        Bytecode.callMachine(out, "recover");
      } else {
        Bytecode.push(out, Word.ABSENT);
      }
      out.visitJumpInsn(GOTO, entry.after());
    }
  }

  /** Leaves one value on the operand stack. */
  private void invoke(Instruction call, int top) {
    List<Operand> operands = call.operands();
    switch (call.op()) {
      case CALL_SELF -> {
        int count = analysis.procedure().registerArguments();
        locals.loadCellNumber(top);
        locals.load(operands);
        locals.pad(operands.size(), count);
        out.visitMethodInsn(
            INVOKESTATIC, Bytecode.CLASS_NAME, selfName, Bytecode.intMethod(1 + count), false);
      }
      case CALL_LINK -> {
        locals.load(operands.get(0));
        out.visitFieldInsn(
            GETFIELD,
            Type.getInternalName(CallLink.class),
            "entry",
            Type.getDescriptor(Entry.class));
        invokeEntry(call, operands.subList(1, operands.size()), top);
      }
      case CALL_VALUE -> {
        constants.load(out, unit.machine);
        locals.load(operands.get(0));
        Bytecode.push(out, Entry.way(((Operand.Immediate) operands.get(1)).bits(), !call.flag()));
        Bytecode.callMachine(out, "entryOf");
        invokeEntry(call, operands.subList(2, operands.size()), top);
      }
      case CALL_STATIC -> {
        constants.load(out, unit.machine);
        locals.loadCellNumber(top);
        locals.load(operands.get(0));
        Bytecode.callMachine(out, "vmForBuiltin");
        invokeBuiltin(operands);
      }
      default -> {
        constants.load(out, unit.machine);
        if (call.op().framesItself()) {
          out.visitVarInsn(ILOAD, Locals.BASE);
        }
        locals.loadCellNumber(top);
        loadOperands(call);
        Bytecode.callMachine(out, call.op().name());
      }
    }
  }

  /** The call stands here and not in Machine, so that each site has its own type profile. */
  private void invokeEntry(Instruction call, List<Operand> arguments, int top) {
    locals.loadCellNumber(top);
    locals.load(arguments);
    locals.pad(arguments.size(), Procedure.REGISTER_ARGUMENTS);
    String method = call.flag() ? "call" : "callClosed";
    out.visitMethodInsn(
        INVOKEVIRTUAL, Type.getInternalName(Entry.class), method, ENTRY_CALL, false);
  }

  /** The Vm is on the operand stack already. */
  private void invokeBuiltin(List<Operand> operands) {
    BuiltinInfo.Method method = (BuiltinInfo.Method) ((Operand.Held) operands.get(1)).object();
    List<Operand> arguments = operands.subList(2, operands.size());
    locals.load(arguments);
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

  private boolean callMethodOf(Instruction instruction) {
    Op op = instruction.op();
    constants.load(out, op.takesUnboxed() ? unit.numbers : unit.machine);
    loadOperands(instruction);
    return op.takesUnboxed()
        ? Bytecode.callNumbers(out, op.name())
        : Bytecode.callMachine(out, op.name());
  }

  private void loadOperands(Instruction instruction) {
    for (Operand operand : instruction.operands()) {
      if (instruction.op().takesUnboxed()) {
        locals.loadUnboxed(operand);
      } else {
        locals.load(operand);
      }
    }
  }
}
