package utilisp.core.token;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import utilisp.core.read.Syntax;

/**
 * Text divided as the reader will divide it, for editing and layout. It runs no read macro, so it
 * only advises: the reader alone says what the text means.
 */
public final class LispText {
  private static final String PREFIXES = "'`,";

  public final String text;
  public final List<Token> tokens = new ArrayList<>();

  private final IntUnaryOperator readtable;
  private @Nullable Token open;

  /** Divides the text by a function from a character to its bits in the read table. */
  public LispText(String text, IntUnaryOperator readtable) {
    this.text = text;
    this.readtable = readtable;
    for (int at = 0; at < text.length(); ) {
      at = has(at, Syntax.BLANK) ? at + 1 : scan(at).end;
    }
  }

  /** Whether the reader would need no more. */
  public boolean isComplete() {
    for (int i = tokens.size() - 1; i >= 0; i--) {
      Token last = tokens.get(i);
      if (last.type != Token.Type.COMMENT) {
        return open == null && !last.unfinished && last.type != Token.Type.PREFIX;
      }
    }
    return true;
  }

  /** The opener of the innermost list that the text leaves open. */
  public @Nullable Token innermostOpen() {
    return open;
  }

  /** The token that ends where the text does. */
  public @Nullable Token tokenAtEnd() {
    Token last = tokens.isEmpty() ? null : tokens.getLast();
    return last != null && last.end == text.length() ? last : null;
  }

  /** Whether a blank added at the end would be part of a string or a symbol. */
  public boolean endsInsideToken() {
    Token last = tokenAtEnd();
    return last != null && last.unfinished;
  }

  /** The first token of each element of a list. */
  public List<Token> elements(Token opener) {
    List<Token> elements = new ArrayList<>();
    boolean prefixed = false;
    for (Token token : tokens) {
      if (token.parent == opener
          && token.type != Token.Type.COMMENT
          && token.type != Token.Type.CLOSE) {
        if (!prefixed) {
          elements.add(token);
        }
        prefixed = token.type == Token.Type.PREFIX;
      }
    }
    return elements;
  }

  public String textOf(Token token) {
    return text.substring(token.start, token.end);
  }

  private Token scan(int start) {
    if (has(start, Syntax.COMMENT)) {
      int newline = text.indexOf('\n', start + 1);
      return add(Token.Type.COMMENT, start, newline < 0 ? text.length() : newline);
    }
    if (has(start, Syntax.CLOSE)) {
      Token closer = add(Token.Type.CLOSE, start, start + 1);
      if (open != null) {
        open.closer = closer;
        open = open.parent;
      }
      return closer;
    }
    if (has(start, Syntax.OPEN)) {
      open = add(Token.Type.OPEN, start, start + 1);
      return open;
    }
    if (has(start, Syntax.MACRO)) {
      if (text.startsWith(",@", start) || text.startsWith("#'", start)) {
        return add(Token.Type.PREFIX, start, start + 2);
      }
      if (PREFIXES.indexOf(text.charAt(start)) >= 0 || text.startsWith("#(", start)) {
        return add(Token.Type.PREFIX, start, start + 1);
      }
    } else if (has(start, Syntax.STRING_QUOTE)) {
      return scanString(start);
    }
    return has(start, Syntax.SINGLE) ? add(Token.Type.ATOM, start, start + 1) : scanAtom(start);
  }

  private Token scanString(int start) {
    int at = start + 1;
    while (at < text.length()) {
      if (!has(at, Syntax.STRING_QUOTE)) {
        at++;
      } else if (at + 1 < text.length() && has(at + 1, Syntax.STRING_QUOTE)) {
        at += 2;
      } else {
        return add(Token.Type.STRING, start, at + 1);
      }
    }
    return addUnfinished(Token.Type.STRING, start);
  }

  private Token scanAtom(int start) {
    int at = start;
    do {
      at += has(at, Syntax.ESCAPE) ? 2 : 1;
    } while (at < text.length() && !has(at, Syntax.ENDS_TOKEN));
    return at > text.length()
        ? addUnfinished(Token.Type.ATOM, start)
        : add(Token.Type.ATOM, start, at);
  }

  private Token addUnfinished(Token.Type type, int start) {
    Token token = add(type, start, text.length());
    token.unfinished = true;
    return token;
  }

  private Token add(Token.Type type, int start, int end) {
    Token token = new Token(type, start, end, open);
    tokens.add(token);
    return token;
  }

  private boolean has(int index, int bit) {
    return (readtable.applyAsInt(text.charAt(index)) & bit) != 0;
  }
}
