package utilisp.gc.composite;

import static org.junit.jupiter.api.Assertions.fail;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.MarkerKind;
import utilisp.gc.model.Fuzzer;

class SharedMarkersTest {
  private static final int CASES = Boolean.getBoolean("utilisp.long") ? 1000 : 25;

  @ParameterizedTest
  @EnumSource(names = {"STACK", "RESCAN"})
  void heapAgreesWithModel(MarkerKind marker) {
    new Fuzzer(CollectorKind.MORRIS, marker).run(1, CASES).ifPresent(found -> fail(found.report()));
  }
}
