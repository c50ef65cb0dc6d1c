package utilisp.gc.fuzz;

import static org.junit.jupiter.api.Assertions.fail;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.TestScope;

@Execution(ExecutionMode.CONCURRENT) // In the long profile, where it outlasts all other classes.
class RandomHeapTest {
  private static final int CASES = TestScope.LONG ? 1000 : TestScope.isFullCross() ? 100 : 8;

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void heapAgreesWithModel(CollectorKind collector) {
    new Fuzzer(collector, null)
        .run(1 + 100L * collector.ordinal(), CASES)
        .ifPresent(failure -> fail(failure.report()));
  }

  /** In this case a finalizer brings back the key of an ephemeron that has broken unseen. */
  @Test
  void theModelRaisesNoFalseAlarm() {
    new Fuzzer(CollectorKind.YUASA, null).run(2141, 1).ifPresent(failure -> fail(failure.report()));
  }
}
