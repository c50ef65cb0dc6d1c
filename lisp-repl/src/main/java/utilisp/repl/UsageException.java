package utilisp.repl;

/** A wrong call of the command. The message is for the user, and the exit status is 2. */
public final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UsageException(String message) {
    super(message);
  }
}
