package utilisp.core.report;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.source.Span;
import utilisp.core.vm.Known;
import utilisp.core.vm.SourcePlace;

/**
 * Why a computation was abandoned, as text that outlives the heap.
 *
 * @param handler the error's variable; null if the stack or the heap ran out, or for an interrupt
 * @param place where the top-level form began
 * @param span the innermost form that failed
 * @param message what is wrong, with which value, in which function
 * @param plainMessage the same with the value as {@code print} has it
 * @param backtrace the names of the calls in progress, innermost first, folded and cut
 * @param calls the same with their arguments and places, a line each
 */
public record Problem(
    @Nullable Known handler,
    @Nullable SourcePlace place,
    @Nullable Span span,
    String message,
    String plainMessage,
    @Nullable String hint,
    List<String> backtrace,
    List<String> calls) {

  /** A problem with no exact place. */
  public Problem(
      @Nullable Known handler,
      @Nullable SourcePlace place,
      String message,
      @Nullable String hint,
      List<String> backtrace) {
    this(handler, place, null, message, message, hint, backtrace, List.of());
  }

  /** The line of the failed form, or failing that of the top-level form. */
  public @Nullable SourcePlace bestPlace() {
    return span == null ? place : span.start();
  }

  /** The report for a user, with no newline at its end. */
  public String report() {
    StringBuilder text = heading(bestPlace(), message);
    for (String line : details()) {
      text.append("\n  ").append(line);
    }
    return text.toString();
  }

  /** The report's lines after the first: the source, the hint and the calls. */
  public List<String> details() {
    List<String> lines = new ArrayList<>();
    if (span != null) {
      lines.addAll(span.excerpt());
    }
    if (hint != null) {
      lines.add("hint: " + hint);
    }
    lines.addAll(calls);
    return lines;
  }

  /** The short form, which the embedding API has promised as the message of its exception. */
  @Override
  public String toString() {
    StringBuilder text = heading(place, plainMessage);
    if (hint != null) {
      text.append("\n  hint: ").append(hint);
    }
    if (!backtrace.isEmpty()) {
      text.append("\n  backtrace: ").append(String.join(" < ", backtrace));
    }
    return text.toString();
  }

  private static StringBuilder heading(@Nullable SourcePlace at, String cause) {
    return new StringBuilder(at == null ? cause : at + ": " + cause);
  }
}
