package utilisp.gc.verify;

/**
 * The verifier found a word that no sound heap could hold. The message is the whole report: the
 * collector, the moment, the place and the words around it.
 */
public final class BrokenHeapException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int address;

  public BrokenHeapException(String report, int address) {
    super(report);
    this.address = address;
  }

  /** The word address of the broken word, or -1 if it is in a root. */
  public int address() {
    return address;
  }

  public String report() {
    return String.valueOf(getMessage());
  }
}
