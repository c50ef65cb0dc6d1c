package utilisp.core.compile.ir;

/** Why hot code hands its calls to the interpreter. */
public enum DeoptCause {
  /** An error, an interrupt, a hook or a change to the program: other code would do no better. */
  EVENT,
  /** It has reached something that may look at any variable. */
  OPEN_CALL,
  /** The same, through a function value. */
  FUNCTION_VALUE,
  /**
   * A macro's expansion does not serve: a variable that the expander read has another value, or a
   * constant that it makes anew is wanted.
   */
  STALE_EXPANSION
}
