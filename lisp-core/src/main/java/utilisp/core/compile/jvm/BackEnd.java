package utilisp.core.compile.jvm;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V25;

import java.lang.invoke.MethodHandles;
import java.util.Map;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Mode;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.run.Entry;
import utilisp.core.compile.run.HotEntry;
import utilisp.core.compile.run.Unit;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;

/**
 * Turns a procedure into a code piece. The class is hidden and only the piece's {@link Unit} holds
 * it, so the JVM can unload it when the piece dies.
 */
public final class BackEnd {
  private static final String UNIT_CONSTRUCTOR = "(" + Type.getDescriptor(Unit.class) + ")V";
  private static final int LONGEST_METHOD_NAME = 60;

  private BackEnd() {}

  /**
   * Returns the unit. Its code piece is reachable from nothing yet.
   *
   * @param origin kept alive by the piece
   * @param watched the objects whose change the unit must hear of, with the bits of their aspects
   */
  public static Unit build(
      Vm vm, Procedure procedure, Datum name, Datum origin, Map<Datum, Integer> watched) {
    AnalysedProcedure analysis = AnalysedProcedure.of(procedure);
    Constants constants = new Constants(analysis);
    Unit unit = new Unit(vm, procedure, analysis.frame().words(), constants.mirrored());
    boolean installed = false;
    try {
      ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
      writer.visit(V25, ACC_FINAL, Bytecode.CLASS_NAME, null, superclassOf(procedure), null);
      String method = methodName(vm, name, analysis.isSmallLeaf());
      new BodyWriter(writer, analysis, constants, unit, method).write();
      writeEntry(writer, procedure, method);
      Object[] classData = constants.writeFields(writer);
      byte[] bytes = writer.toByteArray();
      unit.install(
          define(bytes, classData, unit), bytes.length, name, origin, constants.tables(watched));
      installed = true;
      return unit;
    } catch (MethodTooLargeException | ClassTooLargeException _) {
      throw new Refusal("too many constants for one JVM class");
    } finally {
      if (!installed) {
        unit.release();
      }
    }
  }

  /**
   * The Lisp name, as far as the JVM allows, so that a Java profiler shows it. The launcher has
   * HotSpot inline each leaf, which would otherwise look too long for its unused ways out.
   */
  private static String methodName(Vm vm, Datum name, boolean smallLeaf) {
    StringBuilder text = new StringBuilder(smallLeaf ? "leaf_" : "lisp_");
    for (char c : Boxes.text(vm.heap, vm.heap.name(name.word())).toCharArray()) {
      text.append(Character.isLetterOrDigit(c) ? c : '_');
    }
    return text.substring(0, Math.min(text.length(), LONGEST_METHOD_NAME));
  }

  private static String superclassOf(Procedure procedure) {
    return Type.getInternalName(procedure.mode().isHot() ? HotEntry.class : Entry.class);
  }

  private static void writeEntry(ClassWriter writer, Procedure procedure, String method) {
    boolean hot = procedure.mode().isHot();
    MethodVisitor constructor =
        writer.visitMethod(ACC_PUBLIC, "<init>", UNIT_CONSTRUCTOR, null, null);
    constructor.visitVarInsn(ALOAD, 0);
    if (hot) {
      constructor.visitVarInsn(ALOAD, 1);
    }
    constructor.visitMethodInsn(
        INVOKESPECIAL, superclassOf(procedure), "<init>", hot ? UNIT_CONSTRUCTOR : "()V", false);
    constructor.visitInsn(RETURN);
    constructor.visitMaxs(0, 0);
    writeBridge(writer, procedure, hot ? "run" : "call", method);
    if (procedure.mode() == Mode.CLOSED) {
      writeBridge(writer, procedure, "callClosed", method);
    }
  }

  /** A method of the entry that passes its arguments on to the code. */
  private static void writeBridge(
      ClassWriter writer, Procedure procedure, String name, String method) {
    String descriptor = Bytecode.intMethod(1 + Procedure.REGISTER_ARGUMENTS);
    MethodVisitor call = writer.visitMethod(ACC_PUBLIC, name, descriptor, null, null);
    int parameters = 1 + procedure.registerArguments();
    for (int i = 1; i <= parameters; i++) {
      call.visitVarInsn(ILOAD, i);
    }
    call.visitMethodInsn(
        INVOKESTATIC, Bytecode.CLASS_NAME, method, Bytecode.intMethod(parameters), false);
    call.visitInsn(IRETURN);
    call.visitMaxs(0, 0);
  }

  private static Entry define(byte[] bytes, Object[] classData, Unit unit) {
    try {
      return MethodHandles.lookup()
          .defineHiddenClassWithClassData(bytes, classData, true)
          .lookupClass()
          .asSubclass(Entry.class)
          .getConstructor(Unit.class)
          .newInstance(unit);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a compiled class cannot be made", e);
    }
  }
}
