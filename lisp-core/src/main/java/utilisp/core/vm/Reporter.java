package utilisp.core.vm;

/** Tells the user why a computation is about to be abandoned. Nothing has been unwound yet. */
public interface Reporter {
  /** An error handler returned a value where none can be used. */
  default void handlerReturned(PendingError error) {}

  /** The stack or the heap has run out, so this may neither allocate, push nor call Lisp. */
  default void exhausted(String message) {}
}
