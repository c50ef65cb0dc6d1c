package utilisp.repl.test;

import java.util.List;
import utilisp.core.test.TestResult;
import utilisp.gc.CollectorKind;

/** The results of one file on one collector. */
record Suite(String file, CollectorKind collector, List<TestResult> results) {
  long passed() {
    return results.stream().filter(TestResult::passed).count();
  }

  long failed() {
    return results.size() - passed();
  }
}
