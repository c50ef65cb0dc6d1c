package utilisp.core.stream;

import org.jspecify.annotations.Nullable;

/** Gives {@code terminal-input} its text in place of the host's stream: a line editor, say. */
public interface LineSource {
  /** Shows the prompt and returns one or more lines, or null for an end of input. */
  @Nullable String readLine(String prompt);
}
