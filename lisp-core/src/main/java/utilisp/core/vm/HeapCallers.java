package utilisp.core.vm;

import org.jspecify.annotations.Nullable;
import utilisp.gc.Heap;

/** Says which part of the Lisp a Java stack trace was taken in, for the report of a stale word. */
final class HeapCallers {
  private static final String EVALUATOR = "utilisp.core.eval.";

  private HeapCallers() {}

  /**
   * The innermost built-in, unless that has called back into Lisp; and the line that used the heap.
   */
  static String describe(StackTraceElement[] calls) {
    String line = null;
    for (StackTraceElement call : calls) {
      if (call.getClassName().startsWith(Heap.class.getPackageName() + ".")) {
        continue;
      }
      if (line == null) {
        line = " (" + call.getFileName() + ":" + call.getLineNumber() + ")";
      }
      String builtin = builtinOf(call);
      if (builtin != null) {
        return "the built-in " + builtin + line;
      }
      if (call.getClassName().startsWith(EVALUATOR)) {
        return "the evaluator" + line;
      }
    }
    return "the system" + (line == null ? "" : line);
  }

  private static @Nullable String builtinOf(StackTraceElement call) {
    for (BuiltinInfo builtin : BuiltinInfo.all()) {
      if (builtin.method().name().equals(call.getMethodName())
          && builtin.method().owner().replace('/', '.').equals(call.getClassName())) {
        return builtin.name();
      }
    }
    return null;
  }
}
