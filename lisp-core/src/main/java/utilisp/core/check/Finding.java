package utilisp.core.check;

import utilisp.core.source.Span;

/** A mistake in a program, with its message on one line. */
public record Finding(Span span, String message) {
  /** {@code FILE:LINE:COLUMN: message}. */
  @Override
  public String toString() {
    return span.file() + ":" + span.line() + ":" + span.characterColumn() + ": " + message;
  }
}
