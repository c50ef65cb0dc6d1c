package utilisp.core.test;

import java.util.ArrayList;
import java.util.List;

/** The failures of a test, or of one part of it, in order. */
final class FailureLog {
  /** Only so many failed checks are described. */
  private static final int MAX_FAILED_CHECKS = 100;

  private final List<TestFailure> failures = new ArrayList<>();
  private long failedChecks;

  /** Counts a check that failed; returns whether the caller is to {@link #add} its description. */
  boolean countFailedCheck() {
    return ++failedChecks <= MAX_FAILED_CHECKS;
  }

  void add(TestFailure failure) {
    failures.add(failure);
  }

  /** Takes over a failure that another log has described. */
  void adopt(TestFailure failure) {
    if (failure.isError() || countFailedCheck()) {
      add(failure);
    }
  }

  /** Adds a line to the check that failed last, if that was described. */
  void addNote(String line) {
    if (!failures.isEmpty() && failedChecks <= MAX_FAILED_CHECKS) {
      extendLast(failures, line);
    }
  }

  boolean isEmpty() {
    return failures.isEmpty();
  }

  List<TestFailure> failures() {
    List<TestFailure> all = new ArrayList<>(failures);
    if (failedChecks > MAX_FAILED_CHECKS) {
      extendLast(all, (failedChecks - MAX_FAILED_CHECKS) + " more checks failed");
    }
    return all;
  }

  private static void extendLast(List<TestFailure> failures, String line) {
    int last = failures.size() - 1;
    failures.set(last, failures.get(last).with(List.of(line)));
  }
}
