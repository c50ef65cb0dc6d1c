package utilisp.repl.terminal;

import static org.jline.utils.AttributedStyle.DEFAULT;

import java.util.regex.Pattern;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;
import org.jspecify.annotations.Nullable;
import utilisp.core.token.LispText;
import utilisp.core.token.Token;

/** Colours Lisp text, and marks the pair of parentheses at the cursor. */
final class Colours {
  static final int NO_CURSOR = -1;

  private static final Pattern CONSTANT =
      Pattern.compile("nil|t|[-+]?\\d+(\\.\\d*)?(\\^[-+]?\\d+)?");
  private static final AttributedStyle MATCH = DEFAULT.bold().underline();

  private final LiveLisp lisp;

  Colours(LiveLisp lisp) {
    this.lisp = lisp;
  }

  /** Without {@code coloured}, only makes control characters visible, as JLine requires. */
  AttributedString paint(String text, int cursor, boolean coloured) {
    AttributedStringBuilder out = new AttributedStringBuilder();
    int written = 0;
    if (coloured) {
      LispText source = lisp.divide(text);
      Token matched = parenthesisAt(source, cursor);
      Token previous = null;
      for (Token token : source.tokens) {
        append(out, text.substring(written, token.start), DEFAULT);
        boolean marked = matched != null && (token == matched || token == matched.partner());
        append(out, source.textOf(token), marked ? MATCH : style(source, token, previous));
        written = token.end;
        previous = token;
      }
    }
    append(out, text.substring(written), DEFAULT);
    return out.toAttributedString();
  }

  /** The closer before the cursor, or else the opener under it. */
  private static @Nullable Token parenthesisAt(LispText source, int cursor) {
    for (Token token : source.tokens) {
      if (token.partner() != null
          && cursor == (token.type == Token.Type.CLOSE ? token.end : token.start)) {
        return token;
      }
    }
    return null;
  }

  private AttributedStyle style(LispText source, Token token, @Nullable Token previous) {
    return switch (token.type) {
      case OPEN -> DEFAULT;
      case CLOSE -> token.parent == null ? DEFAULT.foreground(AttributedStyle.RED) : DEFAULT;
      case STRING -> DEFAULT.foreground(AttributedStyle.GREEN);
      case COMMENT -> DEFAULT.faint();
      case PREFIX -> DEFAULT.foreground(AttributedStyle.YELLOW);
      case ATOM ->
          atomStyle(source.textOf(token), previous != null && previous.type == Token.Type.OPEN);
    };
  }

  private AttributedStyle atomStyle(String name, boolean operator) {
    if (CONSTANT.matcher(name).matches()) {
      return DEFAULT.foreground(AttributedStyle.CYAN);
    }
    if (!operator || !lisp.vocabulary().isDefined(name)) {
      return DEFAULT;
    }
    return DEFAULT.foreground(
        lisp.vocabulary().isSyntax(name) ? AttributedStyle.MAGENTA : AttributedStyle.BLUE);
  }

  private static void append(AttributedStringBuilder out, String text, AttributedStyle style) {
    out.style(style);
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' && c != '\n' && c != '\t') {
        out.append('^').append((char) (c + '@'));
      } else {
        out.append(c);
      }
    }
  }
}
