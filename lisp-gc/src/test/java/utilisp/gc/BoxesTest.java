package utilisp.gc;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import org.junit.jupiter.api.Test;

/** The short way to and from a bignum must agree with {@link BigInteger} to the byte. */
class BoxesTest {
  @Test
  void longsAtEveryPowerOfTwoMakeTheSameBignums() {
    Heap heap = CollectorKind.MORRIS.newHeap(HeapOptions.DEFAULT);
    for (int bit = 28; bit < Long.SIZE; bit++) {
      for (long value : new long[] {1L << bit, (1L << bit) - 1, -(1L << bit), ~(1L << bit)}) {
        int bignum = Boxes.newInteger(heap, value);
        byte[] expected = BigInteger.valueOf(value).toByteArray();
        assertThat(Boxes.bytes(heap, bignum)).isEqualTo(expected);
        assertThat(Boxes.isShortInteger(heap, bignum)).isEqualTo(expected.length < Long.BYTES);
        assertThat(Boxes.shortIntegerValue(heap, bignum)).isEqualTo(value);
      }
    }
  }
}
