package utilisp.core.print;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import utilisp.core.stream.ByteSink;

/** Writes flonums as {@code +0.1500000^+01}. */
final class FlonumText {
  private static final MathContext ONE_DIGIT = new MathContext(1);

  private FlonumText() {}

  /** With {@code exact}, more places are written where the number needs them. */
  static void write(double value, int places, boolean exact, ByteSink out) {
    BigDecimal decimal = shortest(Math.abs(value));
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

  /**
   * {@link Double#toString} is shortest, but gives two digits where one would do, as in 4.9E-324.
   */
  private static BigDecimal shortest(double magnitude) {
    BigDecimal usual = BigDecimal.valueOf(magnitude).stripTrailingZeros();
    if (magnitude >= Double.MIN_NORMAL) {
      return usual;
    }
    BigDecimal single = new BigDecimal(magnitude).round(ONE_DIGIT);
    return single.doubleValue() == magnitude ? single : usual;
  }
}
