package utilisp.core.check;

import org.jspecify.annotations.Nullable;

/**
 * What the walker took the operators around a form to be, innermost first. It may have been wrong:
 * a name may turn out to be a macro from another file, whose arguments are no code at all. So a
 * finding stands only if all the assumptions around it hold.
 */
record Assumption(String operator, Claim claim, @Nullable Assumption outer) {
  /** What was assumed of the operator. */
  enum Claim {
    /** It evaluates its arguments. */
    FUNCTION,
    /** The program has not redefined it. */
    PREDEFINED,
    /** It is the one macro by which the call was expanded. */
    MACRO,
    /** Nothing is known of the text within; this never holds. */
    NONE
  }

  static Assumption doubt(@Nullable Assumption outer) {
    return new Assumption("", Claim.NONE, outer);
  }
}
