package utilisp.core.compile.ir;

/** The compiler cannot translate a form. Hot code hands such a form to the interpreter. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Refusal(String reason) {
    super(reason, null, false, false);
  }
}
