package utilisp.gc.fuzz;

/** The heap and the model disagree. */
final class Mismatch extends RuntimeException {
  private static final long serialVersionUID = 1;

  Mismatch(String message) {
    super(message);
  }
}
