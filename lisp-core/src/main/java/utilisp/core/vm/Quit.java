package utilisp.core.vm;

/** Thrown by {@code quit}. No cleanup runs; whoever started the Lisp catches it. */
public final class Quit extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;

  public Quit(int status) {
    super(null, null, false, false);
    this.status = status;
  }

  public int status() {
    return status;
  }
}
