package utilisp.core.source;

import java.util.List;
import utilisp.core.vm.SourcePlace;

/**
 * The stretch of a text that an object was read from. Lines count from 1; columns count bytes from
 * 0, and the end is that of the first byte after it.
 */
public record Span(SourceText text, int line, int column, int endLine, int endColumn) {
  public String file() {
    return text.name();
  }

  public SourcePlace start() {
    return new SourcePlace(file(), line);
  }

  /** The column as an editor counts it: in characters, from 1. */
  public int characterColumn() {
    String before = text.text(line, 0, column);
    return before.codePointCount(0, before.length()) + 1;
  }

  @SuppressWarnings("ReferenceEquality")
  public boolean contains(Span other) {
    return text == other.text
        && (line < other.line || (line == other.line && column <= other.column))
        && (endLine > other.endLine || (endLine == other.endLine && endColumn >= other.endColumn));
  }

  /** Two lines: the first of the span, and marks under its part of that. */
  public List<String> excerpt() {
    return Excerpt.of(this);
  }

  /** The comment above it, if nothing else comes before it on its line; else empty. */
  public String commentAbove() {
    return text.text(line, 0, column).isBlank() ? text.commentAbove(line) : "";
  }

  @Override
  public String toString() {
    return file() + ":" + line;
  }
}
