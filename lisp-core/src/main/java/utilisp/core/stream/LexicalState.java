package utilisp.core.stream;

/**
 * Follows the standard syntax just far enough to tell whether the author has quoted a byte. What is
 * not quoted may be the work of an editor or an operating system.
 */
public enum LexicalState {
  CODE,
  ESCAPED,
  STRING,
  COMMENT;

  /** What DOS and CP/M put at the end of a text file. */
  public static final int DOS_END_MARK = 0x1a;

  public LexicalState after(int code) {
    return switch (this) {
      case CODE -> code == '/' ? ESCAPED : code == '"' ? STRING : code == ';' ? COMMENT : CODE;
      case ESCAPED -> CODE;
      case STRING -> code == '"' ? CODE : STRING;
      case COMMENT -> code == '\n' ? CODE : COMMENT;
    };
  }

  public boolean isQuoted() {
    return this == STRING || this == ESCAPED;
  }
}
