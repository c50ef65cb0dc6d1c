package utilisp.core.eval;

/** Hears of every compound form that the interpreter evaluates. No hot code starts meanwhile. */
public interface FormListener {
  /** Called before the form is evaluated or expanded; returns the one to use. It may allocate. */
  int evaluating(int form);
}
