package utilisp.gc.fuzz;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import utilisp.gc.Heap;

/**
 * A copy of the collectors' classes with every {@link PlantedFault} in it, each behind a switch, so
 * that the JVM has to warm up only one copy.
 */
final class MutatingLoader extends ClassLoader implements IntPredicate {
  private volatile @Nullable PlantedFault planted;
  private volatile boolean reached;

  /** What the rewritten code calls. It is loaded with that code. */
  public static final class Switch {
    private static final IntPredicate LOADER = (IntPredicate) Switch.class.getClassLoader();

    private Switch() {}

    public static boolean isOn(int fault) {
      return LOADER.test(fault);
    }

    @SuppressWarnings("unused") // It stands in for Heap.store.
    public static void storeWithoutBarrier(Heap heap, int holder, int cell, int word) {
      heap.memory()[cell] = word;
    }
  }

  MutatingLoader() {
    super(MutatingLoader.class.getClassLoader());
  }

  void plant(@Nullable PlantedFault fault) {
    planted = fault;
    reached = false;
  }

  boolean wasReached() {
    return reached;
  }

  @Override
  public boolean test(int fault) {
    PlantedFault chosen = planted;
    boolean on = chosen != null && chosen.ordinal() == fault;
    if (on) {
      reached = true;
    }
    return on;
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    if (!name.startsWith("utilisp.gc.")) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    return loaded == null ? findClass(name) : loaded;
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
      byte[] code = Objects.requireNonNull(in, name).readAllBytes();
      for (PlantedFault fault : PlantedFault.values()) {
        code = name.endsWith("." + fault.className) ? mutate(code, fault) : code;
      }
      return defineClass(name, code, 0, code.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  private static byte[] mutate(byte[] code, PlantedFault fault) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    ClassVisitor visitor =
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
            return name.equals(fault.method) ? new CallSkipper(next, fault) : next;
          }
        };
    new ClassReader(code).accept(visitor, ClassReader.SKIP_FRAMES);
    return writer.toByteArray();
  }

  /** Every call that a fault leaves out is of an instance method, and passes no long. */
  private static final class CallSkipper extends MethodVisitor {
    private static final String SWITCH = Type.getInternalName(Switch.class);

    private final PlantedFault fault;
    private boolean done;

    CallSkipper(MethodVisitor next, PlantedFault fault) {
      super(Opcodes.ASM9, next);
      this.fault = fault;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      Label end = new Label();
      if (!done && name.equals(fault.callee)) {
        done = true;
        Label call = new Label();
        visitLdcInsn(fault.ordinal());
        super.visitMethodInsn(Opcodes.INVOKESTATIC, SWITCH, "isOn", "(I)Z", false);
        visitJumpInsn(Opcodes.IFEQ, call);
        skip(name, descriptor);
        visitJumpInsn(Opcodes.GOTO, end);
        visitLabel(call);
      }
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
      visitLabel(end);
    }

    private void skip(String name, String descriptor) {
      if (name.equals("store")) {
        String raw = "(" + Type.getDescriptor(Heap.class) + "III)V";
        super.visitMethodInsn(Opcodes.INVOKESTATIC, SWITCH, "storeWithoutBarrier", raw, false);
        return;
      }
      for (int left = Type.getArgumentTypes(descriptor).length; left >= 0; left--) {
        visitInsn(Opcodes.POP);
      }
      if (Type.getReturnType(descriptor).getSort() != Type.VOID) {
        visitInsn(Opcodes.ICONST_0);
      }
    }
  }
}
