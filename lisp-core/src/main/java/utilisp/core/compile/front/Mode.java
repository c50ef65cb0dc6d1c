package utilisp.core.compile.front;

/** What the code must mean. */
public enum Mode {
  /** As {@code compile} defines it: variables are lexical unless special, and exits are textual. */
  LEXICAL,

  /**
   * Just what the interpreter would do. Every variable lives in its symbol and every target is
   * registered, so any form can be handed to the interpreter: one that the compiler refuses, and
   * all that follow once a definition has changed under the code.
   */
  DYNAMIC,

  /**
   * The same meaning, got the way {@link #LEXICAL} code gets it, on the bet that nobody looks. The
   * code changes nothing that existed before it ran. At a form that would, or at an error or an
   * interrupt, it gives up, and the whole call is made again from the start.
   */
  SPECULATIVE
}
