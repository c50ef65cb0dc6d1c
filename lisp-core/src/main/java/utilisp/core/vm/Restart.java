package utilisp.core.vm;

/** Thrown in place of anything that a program could notice, while {@link Vm#speculating}. */
public final class Restart extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Restart() {
    super(null, null, false, false);
  }
}
