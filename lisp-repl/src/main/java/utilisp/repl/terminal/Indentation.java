package utilisp.repl.terminal;

import java.util.List;
import java.util.Set;
import org.jline.utils.AttributedString;
import utilisp.core.token.LispText;
import utilisp.core.token.Token;

/** Where a line of Lisp should start. */
final class Indentation {
  private static final int BODY = 2;

  /** Operators whose last arguments are a body; so are all whose names start with "def". */
  private static final Set<String> WITH_BODY =
      Set.of(
          ("lambda macro let lets let* prog progn prog1 prog2 loop do do* dos dolist dotimes catch "
                  + "unwind-protect selectq match case when unless")
              .split(" "));

  private Indentation() {}

  /** The column for the line that follows this text. */
  static int after(LispText before) {
    Token open = before.innermostOpen();
    if (open == null || before.endsInsideToken()) {
      return 0;
    }
    List<Token> elements = before.elements(open);
    if (elements.isEmpty() || elements.get(0).type != Token.Type.ATOM) {
      return column(before, open) + 1;
    }
    String operator = before.textOf(elements.get(0));
    if (operator.startsWith("def") || WITH_BODY.contains(operator)) {
      return column(before, open) + BODY;
    }
    boolean argumentOnFirstLine =
        elements.size() > 1 && before.text.lastIndexOf('\n', elements.get(1).start) < open.start;
    return argumentOnFirstLine ? column(before, elements.get(1)) : column(before, open) + 1;
  }

  /** The columns that text takes: two for most Japanese characters. */
  static int width(String text) {
    return new AttributedString(text).columnLength();
  }

  private static int column(LispText source, Token token) {
    int lineStart = source.text.lastIndexOf('\n', token.start) + 1;
    return width(source.text.substring(lineStart, token.start));
  }
}
