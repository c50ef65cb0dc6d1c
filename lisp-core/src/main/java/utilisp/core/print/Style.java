package utilisp.core.print;

/** The ways of writing a value. */
enum Style {
  /** As {@code princ}. */
  PLAIN,
  /** As {@code prin1}. */
  SLASHIFIED,
  /** The same, with vectors in full. */
  CONTENTS,
  /** As {@code prind}: with the reader's shorthands, and vectors in full. */
  PRETTY,
  /** The same, with all the digits that a flonum needs to read back as itself. */
  EXACT;

  static Style of(boolean slashify) {
    return slashify ? SLASHIFIED : PLAIN;
  }

  boolean isPretty() {
    return this == PRETTY || this == EXACT;
  }
}
