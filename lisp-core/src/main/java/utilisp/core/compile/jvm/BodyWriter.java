package utilisp.core.compile.jvm;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.POP;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import utilisp.core.compile.ir.Flow;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.jvm.AnalysedProcedure.Part;
import utilisp.core.compile.run.Unit;
import utilisp.gc.Word;

/**
 * Writes a function's static methods: just one, unless it is too long.
 *
 * <p>A long function is cut into parts. Control passes between them through the main method: a part
 * puts its live registers and the place to go on at into the transfer array, and returns a marker
 * that names the next part. Nothing collects or calls in between, so one array serves all frames.
 */
final class BodyWriter {
  private static final int FIRST_PART_MARKER = 1024;

  /** In the transfer array; the registers follow. */
  private static final int PLACE = 0;

  private final ClassWriter writer;
  private final AnalysedProcedure analysis;
  private final Flow flow;
  private final Constants constants;
  private final Unit unit;
  private final String name;
  private final List<Part> parts;
  private final int[] transfer;
  private final long[] transferredBits;

  BodyWriter(
      ClassWriter writer, AnalysedProcedure analysis, Constants constants, Unit unit, String name) {
    this.writer = writer;
    this.analysis = analysis;
    this.flow = analysis.flow();
    this.constants = constants;
    this.unit = unit;
    this.name = name;
    this.parts = analysis.split();
    this.transfer = new int[PLACE + 1 + analysis.procedure().registers()];
    this.transferredBits = new long[analysis.unboxed().length()];
  }

  void write() {
    MethodWriter main = new MethodWriter(name, 1 + analysis.procedure().registerArguments());
    main.prologue();
    if (parts.size() == 1) {
      main.body(parts.get(0));
      return;
    }
    main.dispatchParts();
    for (Part part : parts) {
      MethodWriter method = new MethodWriter(nameOf(part), 1);
      method.dispatchEntries(part);
      method.body(part);
    }
  }

  private String nameOf(Part part) {
    return name + "$" + part.number();
  }

  private static int markerOf(Part part) {
    return Word.marker(FIRST_PART_MARKER + part.number());
  }

  /** The places at which control enters a part from outside. */
  private Set<Integer> entriesOf(Part part) {
    Set<Integer> entries = new TreeSet<>();
    if (flow.isReachable(part.start())) {
      entries.add(part.start());
    }
    for (int at = 0; at < analysis.procedure().code().size(); at++) {
      if (flow.isReachable(at) && !part.contains(at) && part.contains(flow.jumpTarget(at))) {
        entries.add(flow.jumpTarget(at));
      }
    }
    return entries;
  }

  /** One JVM method. */
  private final class MethodWriter {
    private final MethodVisitor out;
    private final Locals locals;
    private final InstructionWriter instructions;
    private final Map<Integer, Label> labels = new LinkedHashMap<>();
    private final Map<Integer, Label> catchers = new HashMap<>();

    MethodWriter(String methodName, int parameters) {
      out = writer.visitMethod(ACC_STATIC, methodName, Bytecode.intMethod(parameters), null, null);
      locals = new Locals(out, analysis, constants, unit);
      instructions = new InstructionWriter(out, locals, analysis, constants, unit, name);
    }

    /** Polls and checks for overflow; then gives every register that needs one a first value. */
    void prologue() {
      Procedure procedure = analysis.procedure();
      Label ready = new Label();
      constants.load(out, unit.machine);
      locals.loadCellNumber(analysis.frame().words());
      Bytecode.callMachine(out, "mayEnter");
      out.visitJumpInsn(IFNE, ready);
      constants.load(out, unit);
      for (int i = 0; i <= procedure.registerArguments(); i++) {
        out.visitVarInsn(ILOAD, i);
      }
      locals.pad(procedure.registerArguments(), Procedure.REGISTER_ARGUMENTS);
      out.visitMethodInsn(
          INVOKEVIRTUAL,
          Type.getInternalName(Unit.class),
          "enterSlowly",
          Bytecode.intMethod(1 + Procedure.REGISTER_ARGUMENTS),
          false);
      out.visitInsn(IRETURN);
      out.visitLabel(ready);
      locals.clearBits();
      var live = analysis.liveness().before(0);
      for (int register = 0; register < procedure.registers(); register++) {
        boolean argument = register < procedure.registerArguments();
        if (analysis.frame().hasHome(register) && argument) {
          out.visitVarInsn(ILOAD, Locals.of(register));
          locals.store(register);
        } else if (analysis.frame().hasHome(register) || (live.get(register) && !argument)) {
          Bytecode.push(out, Word.NIL);
          locals.store(register);
        }
      }
    }

    void dispatchParts() {
      handOver(0);
      Label dispatch = new Label();
      Label done = new Label();
      Label[] cases = parts.stream().map(part -> new Label()).toArray(Label[]::new);
      out.visitLabel(dispatch);
      out.visitInsn(DUP);
      out.visitLookupSwitchInsn(
          done, parts.stream().mapToInt(BodyWriter::markerOf).toArray(), cases);
      for (Part part : parts) {
        out.visitLabel(cases[part.number()]);
        out.visitInsn(POP);
        out.visitVarInsn(ILOAD, Locals.BASE);
        out.visitMethodInsn(
            INVOKESTATIC, Bytecode.CLASS_NAME, nameOf(part), Bytecode.intMethod(1), false);
        out.visitJumpInsn(GOTO, dispatch);
      }
      out.visitLabel(done);
      out.visitInsn(IRETURN);
      out.visitMaxs(0, 0);
    }

    void dispatchEntries(Part part) {
      locals.clearBits();
      for (int entry : entriesOf(part)) {
        Label other = new Label();
        addressTransfer(PLACE);
        out.visitInsn(IALOAD);
        Bytecode.push(out, entry);
        out.visitJumpInsn(IF_ICMPNE, other);
        for (int register : analysis.frame().live(entry)) {
          takeOver(register);
        }
        out.visitJumpInsn(GOTO, labelAt(entry));
        out.visitLabel(other);
      }
      out.visitInsn(ACONST_NULL); // Every transfer names one of the entries above.
      out.visitInsn(ATHROW);
    }

    private void takeOver(int register) {
      if (!analysis.frame().hasHome(register)) {
        addressTransfer(PLACE + 1 + register);
        out.visitInsn(IALOAD);
        locals.store(register);
      }
      if (analysis.unboxed().get(register)) {
        constants.load(out, transferredBits);
        Bytecode.push(out, register);
        out.visitInsn(LALOAD);
        locals.storeBits(register);
      }
    }

    /** Fills the transfer array, and leaves the marker of the part that has this place. */
    private void handOver(int place) {
      for (int register : analysis.frame().live(place)) {
        if (!analysis.frame().hasHome(register)) {
          addressTransfer(PLACE + 1 + register);
          out.visitVarInsn(ILOAD, Locals.of(register));
          out.visitInsn(IASTORE);
        }
        if (analysis.unboxed().get(register)) {
          constants.load(out, transferredBits);
          Bytecode.push(out, register);
          out.visitVarInsn(LLOAD, locals.bitsOf(register));
          out.visitInsn(LASTORE);
        }
      }
      addressTransfer(PLACE);
      Bytecode.push(out, place);
      out.visitInsn(IASTORE);
      Bytecode.push(
          out, markerOf(parts.stream().filter(p -> p.contains(place)).findFirst().orElseThrow()));
    }

    private void addressTransfer(int index) {
      constants.load(out, transfer);
      Bytecode.push(out, index);
    }

    void body(Part part) {
      for (int at = part.start(); at < part.end(); at++) {
        if (flow.isReachable(at)) {
          if (at == part.start() || analysis.instruction(at).op() == Op.LABEL) {
            out.visitLabel(labelAt(at));
          }
          write(at);
        }
      }
      if (flow.isReachable(part.end() - 1) && flow.fallsThrough(part.end() - 1)) {
        out.visitJumpInsn(GOTO, labelAt(part.end()));
      }
      instructions.writeCatches();
      for (var catcher : catchers.entrySet()) {
        out.visitLabel(catcher.getValue());
        out.visitInsn(POP);
        out.visitJumpInsn(GOTO, labelAt(catcher.getKey()));
      }
      for (var label : labels.entrySet()) {
        if (!part.contains(label.getKey())) {
          out.visitLabel(label.getValue());
          handOver(label.getKey());
          out.visitInsn(IRETURN);
        }
      }
      out.visitMaxs(0, 0);
    }

    private void write(int at) {
      Instruction instruction = analysis.instruction(at);
      int target = flow.jumpTarget(at);
      switch (instruction.op().shape) {
        case CONTROL, TEST -> {
          if (instruction.op() == Op.RETURN) {
            instructions.writeReturn(instruction);
          } else if (target != Flow.NOWHERE && flow.fallsThrough(at)) {
            instructions.writeTest(at, labelAt(target));
          } else if (target != Flow.NOWHERE) {
            out.visitJumpInsn(GOTO, labelAt(target));
          }
        }
        case COMPUTE, FIXNUM, FLONUM, NUMBER -> {
          if (!analysis.liveness().isDead(at)) {
            instructions.writeCompute(at);
          }
        }
        case CALL, FAIL ->
            instructions.writeCall(at, target == Flow.NOWHERE ? null : labelIn(catchers, target));
      }
    }

    private Label labelAt(int place) {
      return labelIn(labels, place);
    }
  }

  private static Label labelIn(Map<Integer, Label> labels, int place) {
    return labels.computeIfAbsent(place, _ -> new Label());
  }
}
