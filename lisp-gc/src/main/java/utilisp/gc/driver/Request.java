package utilisp.gc.driver;

import utilisp.gc.Cause;
import utilisp.gc.Kind;

/**
 * What a pause is for.
 *
 * @param kind of the object that waits to be made
 * @param words its size, or 0 if none waits
 */
public record Request(Cause cause, Kind kind, int words) {
  /** The program asked for the pause. */
  public static final Request ASKED = new Request(Cause.REQUEST, Kind.CONS, 0);

  public Request withoutObject() {
    return new Request(cause, Kind.CONS, 0);
  }
}
