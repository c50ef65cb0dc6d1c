package utilisp.bench;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.CollectorKind;

/** Keeps the collector benchmark working, by its figures that are not times. */
class MeasurementTest {
  private static final int SHRINK = 32;

  @ParameterizedTest
  @EnumSource
  void copyingNeedsTwiceTheHeapForTheSameResult(Workload workload) {
    Measurement sliding = Measurement.of(CollectorKind.FUSUMA, workload, SHRINK);
    Measurement copying = Measurement.of(CollectorKind.CHENEY, workload, SHRINK);
    assertThat(copying.checksum()).isPositive().isEqualTo(sliding.checksum());
    assertThat((double) copying.smallestBytes() / sliding.smallestBytes()).isBetween(1.9, 2.1);
    assertThat(Measurement.parse(sliding.toLine())).isEqualTo(sliding);
  }
}
