package utilisp.gc.mark;

import static org.junit.jupiter.api.Assertions.fail;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.MarkerKind;
import utilisp.gc.TestScope;
import utilisp.gc.fuzz.Fuzzer;

/**
 * The random test, with each marker under each collector that marks. The markers belong to the
 * heaps, so by default one collector of each will do.
 */
class EveryMarkerTest {
  private static final int CASES = TestScope.LONG ? 200 : 6;

  static Stream<Arguments> pairs() {
    return Stream.of(CollectorKind.values())
        .filter(kind -> kind.marks())
        .filter(kind ->
            TestScope.isFullCross()
                || kind == CollectorKind.MORRIS
                || kind == CollectorKind.GENERATIONAL)
        .flatMap(kind -> Stream.of(MarkerKind.values()).map(marker -> Arguments.of(kind, marker)));
  }

  /** Collectors share markers, so each takes seeds of its own. */
  @ParameterizedTest
  @MethodSource("pairs")
  void heapAgreesWithModel(CollectorKind kind, MarkerKind marker) {
    long firstSeed = (kind.ordinal() + 1L) * 1000;
    new Fuzzer(kind, marker).run(firstSeed, CASES).ifPresent(found -> fail(found.report()));
  }
}
