package utilisp.core.vm;

/**
 * Calls function values without the interpreter, for a built-in that makes very many such calls.
 * The compiler puts one into the Lisp's parts once there is code to call.
 */
public interface DirectCalls {
  /**
   * As {@link Vm#tryCall}, with the stack's top at {@code sp}; it leaves {@code Roots.top}
   * anywhere. For one argument, {@code b} is {@code Word.ABSENT}.
   */
  int call(int sp, int function, int a, int b);
}
