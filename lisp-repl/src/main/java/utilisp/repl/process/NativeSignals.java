package utilisp.repl.process;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Java's only access to signals, {@code sun.misc.Signal}. Source that names it draws a warning that
 * cannot be suppressed, and a {@code Proxy} for its handler would add a fifth to the start-up time;
 * so the handler's class is written here.
 *
 * <p>Where a signal cannot be had (on Windows, under {@code -Xrs}, or if the parent ignores it),
 * asking for it does nothing.
 */
public final class NativeSignals {
  /** The base of the generated class, which adds only the JDK's interface. */
  static class Handler {
    @Nullable Runnable action;

    final void fire() {
      if (action != null) {
        action.run();
      }
    }
  }

  private static final String SIGNAL = "sun.misc.Signal";
  private static final String HANDLER = "sun.misc.SignalHandler";

  private @Nullable Class<? extends Handler> handlerClass;

  /** From now on each such signal runs the action, on a thread of its own. */
  public synchronized void handle(String signal, Runnable action) {
    try {
      if (handlerClass == null) {
        handlerClass = MethodHandles.lookup().defineClass(handlerCode()).asSubclass(Handler.class);
      }
      Handler handler = handlerClass.getConstructor().newInstance();
      handler.action = action;
      install(signal, handler);
    } catch (ReflectiveOperationException | NoClassDefFoundError e) {
      // The JVM goes on answering the signal in its own way.
    }
  }

  /** Has the system do to this process what it does for a signal that nobody handles. */
  public void raiseUnhandled(String signal) {
    try {
      install(signal, Class.forName(HANDLER).getField("SIG_DFL").get(null));
      // Java raises only the signals that it handles.
      String kill = "kill -s " + signal + " " + ProcessHandle.current().pid();
      new ProcessBuilder("/bin/sh", "-c", kill).start().waitFor();
    } catch (ReflectiveOperationException | IOException e) {
      // The caller goes on, as it must if the system ignores the signal.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void install(String name, Object handler) throws ReflectiveOperationException {
    Class<?> signal = Class.forName(SIGNAL);
    signal
        .getMethod("handle", signal, Class.forName(HANDLER))
        .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
  }

  private static byte[] handlerCode() {
    String base = Type.getInternalName(Handler.class);
    ClassWriter type = new ClassWriter(0);
    String[] interfaces = {HANDLER.replace('.', '/')};
    type.visit(V17, ACC_PUBLIC, base + "$ForJdk", null, base, interfaces);
    addCall(type, "<init>", "()V", INVOKESPECIAL, "<init>");
    addCall(type, "handle", "(L" + SIGNAL.replace('.', '/') + ";)V", INVOKEVIRTUAL, "fire");
    return type.toByteArray();
  }

  /** Adds a method that only calls one of {@link Handler}'s. */
  private static void addCall(
      ClassWriter type, String name, String descriptor, int opcode, String callee) {
    MethodVisitor method = type.visitMethod(ACC_PUBLIC, name, descriptor, null, null);
    method.visitVarInsn(ALOAD, 0);
    method.visitMethodInsn(opcode, Type.getInternalName(Handler.class), callee, "()V", false);
    method.visitInsn(RETURN);
    method.visitMaxs(/* maxStack= */ 1, /* maxLocals= */ 2);
  }
}
