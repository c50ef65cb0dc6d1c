package utilisp.core.lab;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
import utilisp.gc.Word;

/** Writes figures for people, the same in every locale. */
public final class Units {
  private static final double KB = 1024;
  private static final double THOUSAND = 1000;

  private Units() {}

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** A count with its noun, which takes an s for any count but 1. */
  public static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  public static String bytes(long bytes) {
    return scaled(bytes, KB, "B", "KB", "MB", "GB");
  }

  /** The size of so many words. */
  public static String words(long words) {
    return bytes(words * Word.BYTES);
  }

  public static String nanos(long nanos) {
    return scaled(nanos, THOUSAND, "ns", "us", "ms", "s");
  }

  public static String micros(long micros) {
    return nanos(TimeUnit.MICROSECONDS.toNanos(micros));
  }

  public static String percent(long part, long whole) {
    return String.format(Locale.ROOT, "%.1f%%", whole == 0 ? 0 : 100.0 * part / whole);
  }

  /** A constant's name as users see it. */
  public static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private static String scaled(long amount, double step, String... units) {
    double value = amount;
    int unit = 0;
    for (; Math.abs(value) >= step && unit < units.length - 1; unit++) {
      value /= step;
    }
    int places = unit == 0 || value >= 100 ? 0 : value >= 10 ? 1 : 2;
    return String.format(Locale.ROOT, "%." + places + "f %s", value, units[unit]);
  }
}
