package utilisp.core.compile.ir;

/** What compiled code may assume about an object, and must be told of when it changes. */
public enum Aspect {
  CAR,
  CDR,
  DEFINITION,
  PROPERTY_LIST,
  /** A string's bytes, or which string a symbol's name is. */
  TEXT,
  /** That no speculating code uses the variable free, so that its bindings can be in registers. */
  PRIVACY;

  public final int bit = 1 << ordinal();
}
