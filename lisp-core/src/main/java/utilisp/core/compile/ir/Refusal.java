package utilisp.core.compile.ir;

/** The compiler cannot translate a form. Hot code hands such a form to the interpreter. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Whether every enclosing form is refused too, up to the outermost macro call. */
  public final boolean overBudget;

  public Refusal(String reason) {
    this(reason, false);
  }

  public Refusal(String reason, boolean overBudget) {
    super(reason, null, false, false);
    this.overBudget = overBudget;
  }
}
