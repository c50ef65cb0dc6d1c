package utilisp.core.test;

import java.util.List;

/** An {@code expect-failure} while it runs. It swallows failed checks, but no error. */
final class ExpectedFailure implements Section {
  private final FailureLog log = new FailureLog();
  private final FailureSite site;
  private final String reason;

  ExpectedFailure(FailureSite site, String reason) {
    this.site = site;
    this.reason = reason;
  }

  @Override
  public FailureLog log() {
    return log;
  }

  @Override
  public boolean close(Attempt attempt) {
    List<TestFailure> errors = log.failures().stream().filter(TestFailure::isError).toList();
    errors.forEach(attempt.log()::adopt);
    if (!errors.isEmpty() || attempt.isEnding()) {
      return false;
    }
    if (log.isEmpty()) {
      List<String> details = List.of("expected to fail because: " + reason);
      attempt.log().adopt(site.failure(false, "no check failed in expect-failure", details));
      return false;
    }
    attempt.noteExpectedFailure(reason);
    return true;
  }
}
