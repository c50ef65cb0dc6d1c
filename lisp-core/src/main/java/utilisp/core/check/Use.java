package utilisp.core.check;

import org.jspecify.annotations.Nullable;

/**
 * A place at which a name needs a meaning, which any file may give it.
 *
 * @param arguments how many a function gets; {@link #UNCOUNTED} if that is not known or not wanted
 */
record Use(Need need, String name, int arguments, TextPlace site, @Nullable Assumption assumption) {
  static final int UNCOUNTED = -1;

  /** What the name must have. */
  enum Need {
    /** A function or a macro. */
    OPERATOR,
    /** A function, since the name is passed as an argument. */
    FUNCTION,
    VALUE,
    TAG,
    /** The name is {@code return} or {@code exit}: some form must be there to leave. */
    TARGET;

    boolean isDefinition() {
      return this == OPERATOR || this == FUNCTION;
    }
  }
}
