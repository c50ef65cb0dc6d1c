package utilisp.core.test;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.SourcePlace;

/**
 * What became of one test, as text that outlives its Lisp.
 *
 * @param outermost the test to run so as to repeat this one: itself, unless it is inside another
 * @param checks how many checks it made, whether they held or not
 * @param skipReason null unless it called {@code skip-test}
 * @param expectedFailures the reason of each {@code expect-failure} that held
 * @param isRandom whether it drew values from the seed
 */
public record TestResult(
    String name,
    String outermost,
    @Nullable SourcePlace place,
    long nanos,
    List<TestFailure> failures,
    long checks,
    @Nullable String skipReason,
    List<String> expectedFailures,
    boolean isRandom) {

  /** A failure outranks a skip, and an error outranks a check that did not hold. */
  public enum Verdict {
    PASSED,
    SKIPPED,
    FAILED,
    ERROR
  }

  /** The result of a test that could not give one itself. */
  public static TestResult error(
      String name, String outermost, @Nullable SourcePlace place, long nanos, String cause) {
    List<TestFailure> failures = List.of(new TestFailure(place, true, cause, List.of()));
    return new TestResult(name, outermost, place, nanos, failures, 0, null, List.of(), false);
  }

  /** Stands for a test that is listed but not run. */
  public static TestResult unrun(String name, @Nullable SourcePlace place) {
    return new TestResult(name, name, place, 0, List.of(), 0, "only listed", List.of(), false);
  }

  public Verdict verdict() {
    if (!failed()) {
      return skipReason == null ? Verdict.PASSED : Verdict.SKIPPED;
    }
    return failures.stream().anyMatch(TestFailure::isError) ? Verdict.ERROR : Verdict.FAILED;
  }

  public boolean failed() {
    return !failures.isEmpty();
  }

  /** The report of each failure. */
  public String report() {
    StringBuilder text = new StringBuilder();
    for (TestFailure failure : failures) {
      text.append(failure.report(name));
    }
    return text.toString();
  }

  /** A line about the test that starts with its place. */
  public String remark(String text) {
    return (place == null ? "" : place + ": ") + text + "\n";
  }

  /** The line that tells why the test was skipped. */
  public String skipRemark() {
    return remark("SKIP " + name + ": " + skipReason);
  }
}
