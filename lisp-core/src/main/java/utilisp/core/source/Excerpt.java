package utilisp.core.source;

import java.util.List;

/** Shows a line of source with a part of it marked, in a way that suits any terminal. */
final class Excerpt {
  /** Of a longer line, so many bytes before the mark, of the mark and after it are shown. */
  private static final int MOST_BEFORE = 80;

  private static final int MOST_MARKED = 100;
  private static final int MOST_AFTER = 60;
  private static final int TAB_COLUMNS = 8;

  /** The first and last code points of the blocks whose characters take two columns. */
  private static final int[] WIDE = {
    0x1100, 0x115f, 0x2e80, 0xa4cf, 0xac00, 0xd7a3, 0xf900, 0xfaff, 0xfe30, 0xfe6f, 0xff00, 0xff60,
    0xffe0, 0xffe6, 0x1f300, 0x1faff, 0x20000, 0x3fffd
  };

  private final StringBuilder line = new StringBuilder();
  private int width;

  private Excerpt() {}

  static List<String> of(Span span) {
    SourceText text = span.text();
    int number = span.line();
    int length = text.endColumn(number);
    int from = Math.max(0, span.column() - MOST_BEFORE);
    int end = span.endLine() == number ? span.endColumn() : length;
    int markEnd = Math.min(end, span.column() + MOST_MARKED);
    String before = text.text(number, from, span.column());
    String marked = text.text(number, span.column(), markEnd);

    Excerpt excerpt = new Excerpt();
    excerpt.append(from > text.startColumn(number) ? "..." + before : before);
    int start = excerpt.width;
    excerpt.append(marked.stripTrailing());
    int marks = Math.max(1, excerpt.width - start);
    excerpt.append(text.text(number, markEnd, markEnd + MOST_AFTER));
    excerpt.append(markEnd + MOST_AFTER < length ? "..." : "");
    String label = Integer.toString(number);
    return List.of(
        label + " | " + excerpt.line.toString().stripTrailing(),
        " ".repeat(label.length()) + " | " + " ".repeat(start) + "^".repeat(marks));
  }

  private void append(String text) {
    for (int code : text.codePoints().toArray()) {
      if (code == '\t') {
        append(" ".repeat(TAB_COLUMNS - width % TAB_COLUMNS));
      } else {
        line.appendCodePoint(Character.isISOControl(code) ? '?' : code);
        width += columns(code);
      }
    }
  }

  private static int columns(int code) {
    if (Character.getType(code) == Character.NON_SPACING_MARK) {
      return 0;
    }
    for (int i = 0; i < WIDE.length; i += 2) {
      if (code >= WIDE[i] && code <= WIDE[i + 1]) {
        return 2;
      }
    }
    return 1;
  }
}
