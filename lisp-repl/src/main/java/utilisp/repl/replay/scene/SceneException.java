package utilisp.repl.replay.scene;

/** A scene cannot be replayed; the message tells the user why. */
public final class SceneException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public SceneException(String message) {
    super(message);
  }

  public static SceneException tooLarge(String size, String limit) {
    return new SceneException(
        "the scene is too large to draw: it has " + size + ", and the limit is " + limit);
  }
}
