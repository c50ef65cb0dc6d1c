package utilisp.repl.process;

/** The signals that ask a process to end. Their numbers are the same on every Unix. */
public enum Signal {
  HUP(1),
  INT(2),
  TERM(15);

  private static final int STATUS_BASE = 128;

  private final int number;

  Signal(int number) {
    this.number = number;
  }

  /** What a shell reports for a process that this has ended. */
  public int status() {
    return STATUS_BASE + number;
  }
}
