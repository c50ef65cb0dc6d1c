package utilisp.repl.replay.scene;

/** A scene cannot be replayed; the message tells the user why. */
public final class SceneException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public SceneException(String message) {
    super(message);
  }
}
