package utilisp.repl;

/** The command's exit statuses, but for those that a program gives to {@code quit}. */
public final class ExitStatus {
  public static final int SUCCESS = 0;

  /** A Lisp error, a failed test, or exhausted memory. */
  public static final int FAILURE = 1;

  /** A wrong call, or an unreadable file. */
  public static final int USAGE = 2;

  /** A broken heap, or another fault of our own. */
  public static final int INTERNAL = 70;

  /** What a shell reports for a process that Ctrl-C has ended. */
  public static final int INTERRUPTED = 130;

  /** What a shell reports for a process whose reader has gone away. */
  public static final int CLOSED_PIPE = 141;

  private ExitStatus() {}
}
