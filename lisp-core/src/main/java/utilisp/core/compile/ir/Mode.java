package utilisp.core.compile.ir;

/**
 * What the code must mean, and how it gets there.
 *
 * <p>Hot code means just what the interpreter would do. It <em>speculates</em> that nobody looks,
 * and keeps variables in registers. When somebody is about to, it <em>deoptimizes</em>: its calls
 * in progress become the interpreter's, which finishes them.
 */
public enum Mode {
  /** As {@code compile} defines it: variables are lexical unless special, and exits are textual. */
  LEXICAL,

  /**
   * Hot code that runs nothing but simple built-ins and other closed code, and deoptimizes where it
   * would have to. Its callers can therefore go on speculating while it runs.
   */
  CLOSED,

  /**
   * Hot code that also makes <em>open calls</em>, which may look at anything. The variables and
   * blocks around such a call are really bound and registered. No speculating code calls it.
   */
  OPEN;

  public boolean isHot() {
    return this != LEXICAL;
  }
}
