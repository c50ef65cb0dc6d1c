package utilisp.bench;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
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

  @Test
  void eachTimeComesFromTheRoundThatHadItLeast() {
    Measurement first = Measurement.parse("100 5 2 30 7 2 1.0 42");
    Measurement second = Measurement.parse("100 6 1 20 7 2 1.0 42");
    assertThat(first.withLeastTimes(second).toLine()).isEqualTo("100 5 1 20 7 2 1.0 42");
  }
}
