package utilisp.core.number;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Kind;

/**
 * Functions of an integer too large for a flonum, whose results may well fit one. It is taken as a
 * fraction from 1 to 2 times a power of two. Outside a function's domain the result is NaN.
 */
final class HugeReals {
  /** In more digits than a flonum's, since the exponent multiplies their error. */
  private static final BigDecimal LOG_2 = new BigDecimal("0.693147180559945309417232121458176568");

  private static final BigDecimal LOG10_2 =
      new BigDecimal("0.301029995663981195213738894724493027");

  /** Enough of the leading bits to round a flonum rightly. */
  private static final int KEPT_BITS = 64;

  private HugeReals() {}

  static boolean isHuge(Vm vm, int x) {
    return vm.heap.is(Kind.BIGNUM, x)
        && Boxes.limbCount(vm.heap, x) * Integer.SIZE > Double.MAX_EXPONENT
        && Double.isInfinite(Boxes.integerValue(vm.heap, x).doubleValue());
  }

  /** The nearest flonum value, for a function that levels off. */
  static double clamped(Vm vm, int x) {
    return isHuge(vm, x) ? Numbers.integer(vm, x).signum() * Double.MAX_VALUE : Numbers.real(vm, x);
  }

  static double log(BigInteger x) {
    return logarithm(x, Math.log(fraction(x)), LOG_2);
  }

  static double log10(BigInteger x) {
    return logarithm(x, Math.log10(fraction(x)), LOG10_2);
  }

  private static double logarithm(BigInteger x, double ofFraction, BigDecimal ofTwo) {
    return x.signum() < 0
        ? Double.NaN
        : ofTwo.multiply(new BigDecimal(exponent(x))).add(new BigDecimal(ofFraction)).doubleValue();
  }

  static double sqrt(BigInteger x) {
    if (x.signum() < 0) {
      return Double.NaN;
    }
    int halfShift = x.bitLength() / 2 - KEPT_BITS;
    BigInteger root = x.shiftRight(2 * halfShift).sqrt();
    // An inexact root gets its lowest bit set, so that it never looks like a tie.
    boolean exact = root.multiply(root).shiftLeft(2 * halfShift).equals(x);
    return Math.scalb((exact ? root : root.setBit(0)).doubleValue(), halfShift);
  }

  static double power(BigInteger x, double y) {
    if (x.signum() < 0) {
      return Double.NaN;
    }
    if (Math.abs(y) > 2) {
      return y < 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    BigDecimal twos = new BigDecimal(y).multiply(new BigDecimal(exponent(x)));
    BigDecimal whole = twos.setScale(0, RoundingMode.DOWN);
    double rest = Math.pow(fraction(x), y) * Math.pow(2, twos.subtract(whole).doubleValue());
    return Math.scalb(rest, whole.intValue());
  }

  private static int exponent(BigInteger x) {
    return x.bitLength() - 1;
  }

  private static double fraction(BigInteger x) {
    return Math.scalb(x.shiftRight(exponent(x) - KEPT_BITS).doubleValue(), -KEPT_BITS);
  }
}
