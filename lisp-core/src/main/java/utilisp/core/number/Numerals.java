package utilisp.core.number;

import java.math.BigInteger;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Word;

/** Integers as decimal and hexadecimal text. */
@Chapter("Numbers as text")
public final class Numerals {
  private static final int HEX = 16;
  private static final int HEX_DIGIT_BITS = 4;
  private static final int PADDED_DIGITS = 6;
  private static final int GROUP_DIGITS = 8;

  /** Up to here the JDK's quadratic conversion is the faster one. */
  private static final int SHORT_NUMERAL = 512;

  /** Up to here one loop of ours is as quick as the JDK, and is warm half a second sooner. */
  private static final int SCHOOLBOOK_BITS = 1 << 16;

  /** The JDK converts an integer of so many bits in a few hundredths of a second. */
  private static final int UNINTERRUPTED_BITS = 1 << 19;

  private Numerals() {}

  @Builtin(
      name = "number-image",
      args = "integer",
      help = "The decimal digits, as a string.",
      readsOnly = true)
  public static int numberImage(Vm vm, int integer) {
    return Boxes.newString(
        vm.heap,
        Boxes.fitsLong(vm.heap, integer)
            ? Long.toString(Boxes.longValue(vm.heap, integer))
            : decimal(vm, Numbers.integer(vm, integer)));
  }

  @Builtin(
      name = "number-value",
      args = "str",
      help = "The integer that the decimal digits spell, or nil.",
      readsOnly = true)
  public static int numberValue(Vm vm, int str) {
    String text = Boxes.text(vm.heap, vm.check.str(str));
    boolean negative = text.startsWith("-");
    String digits = text.substring(negative ? 1 : 0);
    if (!isNumeral(digits, 10)) {
      return Word.NIL;
    }
    BigInteger value = parse(vm, digits, 10);
    return Boxes.newInteger(vm.heap, negative ? value.negate() : value);
  }

  @Builtin(
      name = "hex-image",
      args = "integer [grouped]",
      help = "Two's complement in hexadecimal: 6 digits at a time, or the fewest in groups of 8.",
      readsOnly = true)
  public static int hexImage(Vm vm, int integer, int grouped) {
    BigInteger value = Numbers.integer(vm, integer);
    boolean padded = grouped == Word.ABSENT || grouped == Word.NIL;
    int count = value.bitLength() / HEX_DIGIT_BITS + 1;
    if (padded) {
      count += Math.floorMod(-count, PADDED_DIGITS);
    }
    StringBuilder text = new StringBuilder();
    for (int place = count - 1; place >= 0; place--) {
      int digit = 0;
      for (int bit = 0; bit < HEX_DIGIT_BITS; bit++) {
        digit |= value.testBit(place * HEX_DIGIT_BITS + bit) ? 1 << bit : 0;
      }
      text.append(Character.forDigit(digit, HEX));
      if (!padded && place > 0 && place % GROUP_DIGITS == 0) {
        text.append(' ');
      }
    }
    return Boxes.newString(vm.heap, text.toString());
  }

  @Builtin(
      name = "hex-value",
      args = "str",
      help = "The unsigned integer that the hexadecimal digits spell.",
      readsOnly = true)
  public static int hexValue(Vm vm, int str) {
    String digits = Boxes.text(vm.heap, vm.check.str(str));
    if (!isNumeral(digits, HEX)) {
      throw vm.errors.type(str);
    }
    return Boxes.newInteger(vm.heap, parse(vm, digits, HEX));
  }

  /** The decimal numeral. A long one is converted by halves, and can be interrupted in between. */
  public static String decimal(Vm vm, BigInteger value) {
    if (value.bitLength() < Long.SIZE) {
      return Long.toString(value.longValue());
    }
    if (value.bitLength() <= SCHOOLBOOK_BITS) {
      return (value.signum() < 0 ? "-" : "").concat(Limbs.decimal(limbsOf(value.abs())));
    }
    if (value.bitLength() <= UNINTERRUPTED_BITS) {
      return value.toString();
    }
    vm.safePoints.checkInterrupt();
    int lowDigits = (int) (value.bitLength() * Math.log10(2) / 2);
    BigInteger[] halves = value.divideAndRemainder(BigInteger.TEN.pow(lowDigits));
    String low = decimal(vm, halves[1].abs());
    return decimal(vm, halves[0]) + "0".repeat(lowDigits - low.length()) + low;
  }

  private static int[] limbsOf(BigInteger magnitude) {
    byte[] bigEndian = magnitude.toByteArray();
    int[] limbs = new int[(magnitude.bitLength() + Integer.SIZE - 1) / Integer.SIZE];
    for (int i = 0; i < Math.min(bigEndian.length, limbs.length * Integer.BYTES); i++) {
      int value = Byte.toUnsignedInt(bigEndian[bigEndian.length - 1 - i]);
      limbs[i / Integer.BYTES] |= value << (i % Integer.BYTES * Byte.SIZE);
    }
    return limbs;
  }

  /** Whether the text has only ASCII digits of this radix. */
  public static boolean isNumeral(String text, int radix) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 'z' || Character.digit(text.charAt(i), radix) < 0) {
        return false;
      }
    }
    return true;
  }

  /** The value of unsigned digits, 0 for none. A long numeral is converted by halves. */
  public static BigInteger parse(Vm vm, String digits, int radix) {
    if (digits.length() <= SHORT_NUMERAL) {
      return digits.isEmpty() ? BigInteger.ZERO : new BigInteger(digits, radix);
    }
    Numbers.checkBits(vm, digits.length() * Math.log(radix) / Math.log(2));
    vm.safePoints.checkInterrupt();
    int half = digits.length() / 2;
    return parse(vm, digits.substring(0, half), radix)
        .multiply(BigInteger.valueOf(radix).pow(digits.length() - half))
        .add(parse(vm, digits.substring(half), radix));
  }
}
