package utilisp.gc;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Equal integers must have equal limbs however they were made, since tables hash the limbs. */
class BoxesTest {
  @Test
  void integersAtEveryPowerOfTwoHaveOneForm() {
    Heap heap = CollectorKind.MORRIS.newHeap(HeapOptions.DEFAULT);
    for (int bit = 0; bit < 200; bit++) {
      BigInteger power = BigInteger.ONE.shiftLeft(bit);
      for (BigInteger value : List.of(power, power.negate(), power.not(), power.negate().not())) {
        int integer = Boxes.newInteger(heap, value);
        assertThat(Boxes.integerValue(heap, integer)).isEqualTo(value);
        assertThat(Word.isFixnum(integer)).isEqualTo(value.bitLength() < 28);
        assertThat(Boxes.fitsLong(heap, integer)).isEqualTo(value.bitLength() < Long.SIZE);
        if (!Word.isFixnum(integer)) {
          assertThat(Boxes.limbCount(heap, integer))
              .isEqualTo(value.bitLength() / Integer.SIZE + 1);
        }
        if (!Word.isFixnum(integer) && Boxes.fitsLong(heap, integer)) {
          assertThat(Boxes.longValue(heap, integer)).isEqualTo(value.longValue());
          byte[] limbs = Boxes.bytes(heap, integer);
          assertThat(Boxes.bytes(heap, Boxes.newInteger(heap, value.longValue()))).isEqualTo(limbs);
        }
      }
    }
  }
}
