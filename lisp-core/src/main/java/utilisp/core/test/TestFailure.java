package utilisp.core.test;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.SourcePlace;

/**
 * One thing that went wrong in a test.
 *
 * @param isError whether it cut something short, as opposed to a check that did not hold
 * @param summary one line
 * @param details further lines
 */
public record TestFailure(
    @Nullable SourcePlace place, boolean isError, String summary, List<String> details) {
  /** What sets a line off from the summary that it explains. */
  public static final String INDENT = "    ";

  /** The same failure with further details at the end. */
  public TestFailure with(List<String> more) {
    List<String> all = new ArrayList<>(details);
    all.addAll(more);
    return new TestFailure(place, isError, summary, all);
  }

  /** It starts with the file and line, and every line ends in a newline. */
  public String report(String testName) {
    StringBuilder text = new StringBuilder(place == null ? "" : place + ": ");
    text.append(isError ? "ERROR in " : "FAIL in ").append(testName).append(": ");
    text.append(summary).append('\n');
    for (String detail : details) {
      text.append(INDENT).append(detail.replace("\n", "\n" + INDENT)).append('\n');
    }
    return text.toString();
  }
}
