package utilisp.core.token;

import org.jspecify.annotations.Nullable;

/** A piece of {@link LispText}. Blanks belong to none. */
public final class Token {
  /** What a token is. */
  public enum Type {
    OPEN,
    CLOSE,
    ATOM,
    STRING,
    COMMENT,
    /** A quote or its kin, which belongs to the object after it. */
    PREFIX
  }

  public final Type type;
  public final int start;
  public final int end;

  /** The parenthesis that opens the list around this token; for a closer, its own opener. */
  public final @Nullable Token parent;

  /** For an opener, its closer, if it has one. */
  public @Nullable Token closer;

  /** A string without its closing quote, or an atom that ends in an escape. */
  public boolean unfinished;

  Token(Type type, int start, int end, @Nullable Token parent) {
    this.type = type;
    this.start = start;
    this.end = end;
    this.parent = parent;
  }

  public @Nullable Token partner() {
    return type == Type.CLOSE ? parent : closer;
  }
}
