package utilisp.repl.lsp;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.jspecify.annotations.Nullable;
import utilisp.core.read.Syntax;
import utilisp.core.token.LispText;
import utilisp.core.token.Token;

/** What stands at a position of a document, judged from the text alone, which may be half typed. */
final class Cursor {
  /** A list around the cursor that starts with a symbol; {@code argument} counts from 0. */
  record Call(String operator, int argument) {}

  private final Position position;
  private final LispText text;
  private final int offset;

  /** The token that the cursor is in, or just after. */
  private final @Nullable Token token;

  /** Looks no further back than a parenthesis at the left margin: what is above may be broken. */
  Cursor(Document document, Position wanted) {
    String whole = document.text();
    int at = document.offset(wanted);
    int start = whole.lastIndexOf("\n(", at - 1) + 1;
    int lineEnd = whole.indexOf('\n', at);
    int lineStart = document.offset(new Position(wanted.getLine(), 0));
    position = new Position(wanted.getLine(), at - lineStart);
    text =
        new LispText(
            whole.substring(start, lineEnd < 0 ? whole.length() : lineEnd), Syntax::standard);
    offset = at - start;
    Token found = null;
    for (Token each : text.tokens) {
      boolean touches = each.start <= offset && offset <= each.end;
      boolean isText = each.type == Token.Type.COMMENT || each.type == Token.Type.STRING;
      if (touches && (each.type == Token.Type.ATOM || (isText && each.start < offset))) {
        found = each;
      }
    }
    token = found;
  }

  /** From 1. */
  int line() {
    return position.getLine() + 1;
  }

  boolean isInCode() {
    return token == null || token.type == Token.Type.ATOM;
  }

  /** The name of the symbol here; null if there is none. */
  @Nullable String name() {
    return token != null && isInCode() ? nameOf(token) : null;
  }

  Range nameRange() {
    return token == null ? range(offset, offset) : range(token.start, token.end);
  }

  /** What has been typed of the symbol here. */
  String prefix() {
    return token == null ? "" : text.text.substring(token.start, offset);
  }

  Range prefixRange() {
    return range(offset - prefix().length(), offset);
  }

  /** Whether the symbol here follows a parenthesis or a quote, where operators are likelier. */
  boolean wantsOperator() {
    int start = offset - prefix().length();
    return start > 0 && "('".indexOf(text.text.charAt(start - 1)) >= 0;
  }

  /** Innermost first. */
  List<Call> calls() {
    LispText before = new LispText(text.text.substring(0, offset), Syntax::standard);
    Token last = before.tokenAtEnd();
    boolean inElement =
        last != null && last.type != Token.Type.OPEN && last.type != Token.Type.COMMENT;
    List<Call> calls = new ArrayList<>();
    for (Token list = before.innermostOpen(); list != null; list = list.parent) {
      List<Token> elements = before.elements(list);
      if (!elements.isEmpty() && elements.get(0).type == Token.Type.ATOM) {
        Token head = elements.get(0);
        String operator = nameOf(token != null && token.start == head.start ? token : head);
        calls.add(new Call(operator, Math.max(0, elements.size() - (inElement ? 2 : 1))));
      }
      inElement = true;
    }
    return calls;
  }

  private String nameOf(Token atom) {
    return text.textOf(atom).replaceAll("/(.)", "$1");
  }

  private Range range(int start, int end) {
    int shift = position.getCharacter() - offset;
    return new Range(
        new Position(position.getLine(), Math.max(0, start + shift)),
        new Position(position.getLine(), end + shift));
  }
}
