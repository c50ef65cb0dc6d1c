package utilisp.gc.fuzz;

import static org.junit.jupiter.api.Assertions.fail;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.CollectorKind;

class RandomHeapTest {
  private static final int CASES = Boolean.getBoolean("utilisp.long") ? 1000 : 30;

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void heapAgreesWithModel(CollectorKind collector) {
    new Fuzzer(collector, null).run(1, CASES).ifPresent(failure -> fail(failure.report()));
  }
}
