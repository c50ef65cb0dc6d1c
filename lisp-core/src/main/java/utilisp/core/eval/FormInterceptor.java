package utilisp.core.eval;

/** Takes over the evaluation of every compound form. No hot code starts meanwhile. */
public interface FormInterceptor {
  /**
   * Returns the value of the form in this cell, the highest in use, or {@code Word.SIGNAL}. It may
   * get that from {@link Interpreter#evalIntercepted}.
   */
  int evaluate(int cell);
}
