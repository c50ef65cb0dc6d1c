package utilisp.core.toplevel;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Known;
import utilisp.core.vm.SourcePlace;

/**
 * Why a computation was abandoned, as text that outlives the heap.
 *
 * @param handler the error's variable; null if the stack or the heap ran out, or for an interrupt
 * @param place where the top-level form began
 * @param message what is wrong, with which value, in which function
 * @param backtrace the calls in progress, innermost first, with repeats folded and the middle cut
 */
public record Problem(
    @Nullable Known handler,
    @Nullable SourcePlace place,
    String message,
    @Nullable String hint,
    List<String> backtrace) {

  /** The report for a user, with no newline at its end. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    if (place != null) {
      text.append(place).append(": ");
    }
    text.append(message);
    if (hint != null) {
      text.append("\n  hint: ").append(hint);
    }
    if (!backtrace.isEmpty()) {
      text.append("\n  backtrace: ").append(String.join(" < ", backtrace));
    }
    return text.toString();
  }
}
