package utilisp.core.print;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import utilisp.core.stream.ByteSink;

/** Writes flonums as {@code +0.1500000^+01}. */
final class FlonumText {
  /** No two decimals of so many digits stand for the same normal double. */
  private static final int DISTINCT_DIGITS = 15;

  private static final MathContext SURE_DIGITS = new MathContext(DISTINCT_DIGITS - 1);

  private FlonumText() {}

  /** With {@code exact}, more places are written where the number needs them. */
  static void write(double value, int places, boolean exact, ByteSink out) {
    BigDecimal decimal = exact ? shortest(Math.abs(value)) : toRound(Math.abs(value), places);
    int exponent = value == 0 ? 0 : decimal.precision() - decimal.scale();
    BigDecimal fraction = decimal.scaleByPowerOfTen(-exponent);
    int significant = exact ? decimal.precision() : Math.min(places, decimal.precision());

    out.write(Math.copySign(1, value) < 0 ? '-' : '+');
    out.write(fraction.setScale(significant, RoundingMode.HALF_EVEN).toPlainString());
    for (int place = significant; place < places && out.room() >= 0; place++) {
      out.write('0');
    }
    out.write(exponent < 0 ? "^-" : "^+");
    if (Math.abs(exponent) < 10) {
      out.write('0');
    }
    out.write(Integer.toString(Math.abs(exponent)));
  }

  /** A decimal that rounds as the shortest does. That one is costly, and matters only at a tie. */
  private static BigDecimal toRound(double magnitude, int places) {
    BigDecimal usual = BigDecimal.valueOf(magnitude);
    boolean farFromATie =
        magnitude >= Double.MIN_NORMAL
            && usual.round(SURE_DIGITS).stripTrailingZeros().precision() - 1 > places;
    return farFromATie ? usual : shortest(magnitude);
  }

  /** Before Java 19, {@link Double#toString} sometimes gives more digits than it must. */
  private static BigDecimal shortest(double magnitude) {
    boolean normal = magnitude >= Double.MIN_NORMAL;
    BigDecimal usual = BigDecimal.valueOf(magnitude).stripTrailingZeros();
    if (normal && usual.precision() <= DISTINCT_DIGITS) {
      return usual;
    }
    BigDecimal exact = new BigDecimal(magnitude);
    for (int digits = normal ? DISTINCT_DIGITS : 1; digits <= usual.precision(); digits++) {
      BigDecimal rounded = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
      if (Double.parseDouble(rounded.toString()) == magnitude) {
        return rounded.stripTrailingZeros();
      }
    }
    return usual;
  }
}
