package utilisp.core.compile.jvm;

import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.SIPUSH;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.run.Machine;
import utilisp.core.compile.run.UnboxedNumbers;

/** Small things that all the writers of bytecode need. */
final class Bytecode {
  /** Every compiled class has this name, to which the JVM adds a suffix of its own. */
  static final String CLASS_NAME = "utilisp/core/compile/jvm/Compiled";

  private static final int MAX_ICONST = 5;

  /** All that a call needs, worked out once: the compiler mostly runs before the JVM is warm. */
  private record Target(String owner, String name, String descriptor, boolean hasResult) {
    Target(Method method) {
      this(
          Type.getInternalName(method.getDeclaringClass()),
          method.getName(),
          Type.getMethodDescriptor(method),
          method.getReturnType() != void.class);
    }
  }

  /** Keyed by their own names, and by those of their {@link Op}s. */
  private static final Map<String, Target> MACHINE_METHODS = methodsOf(Machine.class);

  private static final Map<String, Target> NUMBER_METHODS = methodsOf(UnboxedNumbers.class);

  private Bytecode() {}

  static void push(MethodVisitor out, int value) {
    if (value >= -1 && value <= MAX_ICONST) {
      out.visitInsn(ICONST_0 + value);
    } else if (value == (short) value) {
      out.visitIntInsn(value == (byte) value ? BIPUSH : SIPUSH, value);
    } else {
      out.visitLdcInsn(value);
    }
  }

  /** A binary operation whose second operand is a constant. */
  static void apply(MethodVisitor out, int opcode, int constant) {
    push(out, constant);
    out.visitInsn(opcode);
  }

  /** Calls a method of {@link Machine}; returns whether that leaves a result. */
  static boolean callMachine(MethodVisitor out, String name) {
    return call(out, MACHINE_METHODS, name);
  }

  /** The same for {@link UnboxedNumbers}. */
  static boolean callNumbers(MethodVisitor out, String name) {
    return call(out, NUMBER_METHODS, name);
  }

  private static boolean call(MethodVisitor out, Map<String, Target> methods, String name) {
    Target target = Objects.requireNonNull(methods.get(name), name);
    out.visitMethodInsn(INVOKEVIRTUAL, target.owner(), target.name(), target.descriptor(), false);
    return target.hasResult();
  }

  /** The descriptor of a method from so many {@code int}s to an {@code int}. */
  static String intMethod(int parameters) {
    return "(" + "I".repeat(parameters) + ")I";
  }

  private static Map<String, Target> methodsOf(Class<?> type) {
    Map<String, Target> methods = new HashMap<>();
    for (Method method : type.getDeclaredMethods()) {
      StringBuilder opName = new StringBuilder();
      for (char c : method.getName().toCharArray()) {
        opName.append(Character.isUpperCase(c) ? "_" : "").append(Character.toUpperCase(c));
      }
      Target target = new Target(method);
      methods.put(method.getName(), target);
      methods.put(opName.toString(), target);
    }
    return Map.copyOf(methods);
  }
}
