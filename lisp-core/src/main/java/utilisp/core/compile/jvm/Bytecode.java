package utilisp.core.compile.jvm;

import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.SIPUSH;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Locale;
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

  /** Keyed by lower-case names, which an {@link Op}'s name gives without its underscores. */
  private static final Map<String, Method> MACHINE_METHODS = methodsOf(Machine.class);

  private static final Map<String, Method> NUMBER_METHODS = methodsOf(UnboxedNumbers.class);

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

  /** Calls a method of {@link Machine}; returns whether that leaves a result. */
  static boolean callMachine(MethodVisitor out, String name) {
    return call(out, MACHINE_METHODS, name);
  }

  /** The same for {@link UnboxedNumbers}. */
  static boolean callNumbers(MethodVisitor out, String name) {
    return call(out, NUMBER_METHODS, name);
  }

  private static boolean call(MethodVisitor out, Map<String, Method> methods, String name) {
    String key = name.replace("_", "").toLowerCase(Locale.ROOT);
    Method method = Objects.requireNonNull(methods.get(key), name);
    out.visitMethodInsn(
        INVOKEVIRTUAL,
        Type.getInternalName(method.getDeclaringClass()),
        method.getName(),
        Type.getMethodDescriptor(method),
        false);
    return method.getReturnType() != void.class;
  }

  /** The descriptor of a method from so many {@code int}s to an {@code int}. */
  static String intMethod(int parameters) {
    return "(" + "I".repeat(parameters) + ")I";
  }

  private static Map<String, Method> methodsOf(Class<?> type) {
    Map<String, Method> methods = new HashMap<>();
    for (Method method : type.getMethods()) {
      methods.put(method.getName().toLowerCase(Locale.ROOT), method);
    }
    return Map.copyOf(methods);
  }
}
