package utilisp.core.vm;

/** Thrown by {@code quit}. No cleanup runs; whoever started the Lisp catches it. */
public final class Quit extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;
  private final boolean hasOwnStatus;

  public Quit(int status) {
    this(status, true);
  }

  private Quit(int status, boolean hasOwnStatus) {
    super(null, null, false, false);
    this.status = status;
    this.hasOwnStatus = hasOwnStatus;
  }

  /** An end that says nothing of success. Its status is 0 unless the host knows better. */
  public static Quit withoutStatus() {
    return new Quit(0, false);
  }

  public boolean hasOwnStatus() {
    return hasOwnStatus;
  }

  public int status() {
    return status;
  }
}
