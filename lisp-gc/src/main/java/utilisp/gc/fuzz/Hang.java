package utilisp.gc.fuzz;

/** A case has stopped making progress. The stack trace is that of the thread that runs it. */
final class Hang extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Whether that thread runs on, since nothing could stop it. */
  final boolean isUnstoppable;

  Hang(String message, StackTraceElement[] place, boolean isUnstoppable) {
    super(message);
    setStackTrace(place);
    this.isUnstoppable = isUnstoppable;
  }
}
