package utilisp.repl.test;

import java.util.List;
import utilisp.core.test.TestResult;
import utilisp.gc.CollectorPlan;

/** The results of one file on one collector. */
record Suite(String file, CollectorPlan collector, List<TestResult> results) {
  long passed() {
    return results.stream().filter(TestResult::passed).count();
  }

  long failed() {
    return results.size() - passed();
  }
}
