package utilisp.core.number;

import java.nio.charset.StandardCharsets;

/**
 * Schoolbook arithmetic on runs of 32-bit limbs, the lowest first, as in Knuth's section 4.3.1.
 * Operands are read where they lie, which is mostly the heap. A result begins at index 0 of {@code
 * out}, which must not be an operand's array.
 */
final class Limbs {
  /** One integer's limbs. If they lie in the heap, it is good only until the next allocation. */
  static final class Run {
    int[] array;
    int start;
    int count;

    Run(int[] array, int start, int count) {
      this.array = array;
      this.start = start;
      this.count = count;
    }

    /** In two's complement, each limb above the highest: 0 or -1. */
    int signFill() {
      return array[start + count - 1] >> (Integer.SIZE - 1);
    }

    /** A limb in two's complement, at any index that is not negative. */
    int limb(int index) {
      return index < count ? array[start + index] : signFill();
    }
  }

  private static final long LIMB_MASK = 0xffff_ffffL;
  private static final long BILLION = 1_000_000_000;
  private static final int BILLION_PLACES = 9;
  private static final int MOST_PLACES_OF_A_LIMB = 10;

  private Limbs() {}

  private static long unsigned(int limb) {
    return limb & LIMB_MASK;
  }

  /** {@code a + b} or {@code a - b} in two's complement. Returns the count of limbs written. */
  static int add(Run a, Run b, boolean subtract, int[] out) {
    // a - b is a + ~b + 1.
    int flip = subtract ? -1 : 0;
    long carry = subtract ? 1 : 0;
    int[] x = a.array;
    int[] y = b.array;
    int xStart = a.start;
    int yStart = b.start;
    int shared = Math.min(a.count, b.count);
    int count = Math.max(a.count, b.count) + 1;
    for (int i = 0; i < shared; i++) {
      carry += unsigned(x[xStart + i]) + unsigned(y[yStart + i] ^ flip);
      out[i] = (int) carry;
      carry >>>= Integer.SIZE;
    }
    for (int i = shared; i < count; i++) {
      carry += unsigned(a.limb(i)) + unsigned(b.limb(i) ^ flip);
      out[i] = (int) carry;
      carry >>>= Integer.SIZE;
    }
    return count;
  }

  /** Negates a two's complement number in place. */
  static void negate(int[] limbs, int count) {
    long carry = 1;
    for (int i = 0; i < count; i++) {
      carry += unsigned(~limbs[i]);
      limbs[i] = (int) carry;
      carry >>>= Integer.SIZE;
    }
  }

  /** The sign of {@code a - b}, for two's complement numbers of the fewest limbs. */
  static int compare(Run a, Run b) {
    if (a.count != b.count) {
      return a.count > b.count ? a.signFill() | 1 : -(b.signFill() | 1);
    }
    int i = a.count - 1;
    int order = Integer.compare(a.limb(i), b.limb(i));
    while (order == 0 && --i >= 0) {
      order = Integer.compareUnsigned(a.array[a.start + i], b.array[b.start + i]);
    }
    return order;
  }

  /** The product of two magnitudes, in {@code a.count + b.count} limbs. Fastest if b is shorter. */
  static void multiply(Run a, Run b, int[] out) {
    int[] x = a.array;
    int start = a.start;
    int count = a.count;
    long factor = unsigned(b.array[b.start]);
    long carry = 0;
    for (int i = 0; i < count; i++) {
      carry += unsigned(x[start + i]) * factor;
      out[i] = (int) carry;
      carry >>>= Integer.SIZE;
    }
    out[count] = (int) carry;
    for (int row = 1; row < b.count; row++) {
      factor = unsigned(b.array[b.start + row]);
      carry = 0;
      for (int i = 0; i < count; i++) {
        carry += unsigned(x[start + i]) * factor + unsigned(out[row + i]);
        out[row + i] = (int) carry;
        carry >>>= Integer.SIZE;
      }
      out[row + count] = (int) carry;
    }
  }

  /**
   * Divides magnitudes by Algorithm D. Neither is shifted to normalize it: only the few limbs from
   * which a digit is guessed are. The divisor's highest limb is not zero, and it is not the longer.
   *
   * @param quotient gets {@code a.count - b.count + 1} limbs
   * @param rest has room for {@code a.count + 1} limbs, and gets the remainder in {@code b.count}
   */
  static void divide(Run a, Run b, int[] quotient, int[] rest) {
    int n = b.count;
    if (n == 1) {
      rest[0] = divideByLimb(a, unsigned(b.array[b.start]), quotient);
      return;
    }
    System.arraycopy(a.array, a.start, rest, 0, a.count);
    rest[a.count] = 0;
    int shift = Integer.numberOfLeadingZeros(b.array[b.start + n - 1]);
    long v1 = shifted(b.array, b.start, n - 1, shift);
    long v2 = shifted(b.array, b.start, n - 2, shift);
    for (int j = a.count - n; j >= 0; j--) {
      long top =
          shifted(rest, 0, j + n, shift) << Integer.SIZE | shifted(rest, 0, j + n - 1, shift);
      long digit = guess(top, shifted(rest, 0, j + n - 2, shift), v1, v2);
      if (digit != 0 && subtractMultiple(rest, j, b, digit)) {
        addBack(rest, j, b);
        digit--;
      }
      quotient[j] = (int) digit;
    }
  }

  /**
   * Tries to find a short quotient from the leading limbs alone, and returns whether it did. The
   * limbs left out can lower the quotient only if the remainder of the rest is less than it.
   */
  static boolean divideLeadingLimbs(Run a, Run b, int[] quotient, int[] rest) {
    int digits = a.count - b.count + 1;
    int kept = digits + 2;
    int dropped = b.count - kept;
    if (dropped < kept) {
      return false;
    }
    divide(
        new Run(a.array, a.start + dropped, a.count - dropped),
        new Run(b.array, b.start + dropped, kept),
        quotient,
        rest);
    return (rest[digits] | rest[digits + 1]) != 0;
  }

  /** The decimal numeral of a magnitude that is not zero. The limbs are used up. */
  static String decimal(int[] limbs) {
    byte[] digits = new byte[limbs.length * MOST_PLACES_OF_A_LIMB + BILLION_PLACES];
    int first = digits.length;
    for (int count = limbs.length; count > 0; count -= limbs[count - 1] == 0 ? 1 : 0) {
      int group = divideByBillion(limbs, count);
      for (int place = 0; place < BILLION_PLACES; place++, group /= 10) {
        digits[--first] = (byte) ('0' + group % 10);
      }
    }
    while (digits[first] == '0') {
      first++;
    }
    return new String(digits, first, digits.length - first, StandardCharsets.ISO_8859_1);
  }

  /** In place; returns the remainder. HotSpot divides by a constant with a multiplication. */
  private static int divideByBillion(int[] limbs, int count) {
    long rest = 0;
    for (int i = count - 1; i >= 0; i--) {
      rest = rest << Integer.SIZE | unsigned(limbs[i]);
      limbs[i] = (int) (rest / BILLION);
      rest -= unsigned(limbs[i]) * BILLION;
    }
    return (int) rest;
  }

  private static int divideByLimb(Run a, long divisor, int[] quotient) {
    long rest = 0;
    for (int i = a.count - 1; i >= 0; i--) {
      rest = rest << Integer.SIZE | unsigned(a.array[a.start + i]);
      long digit = Long.divideUnsigned(rest, divisor);
      rest -= digit * divisor;
      quotient[i] = (int) digit;
    }
    return (int) rest;
  }

  /** The limb at {@code index}, were the whole number shifted left. */
  private static long shifted(int[] limbs, int start, int index, int shift) {
    long below = index == 0 ? 0 : unsigned(limbs[start + index - 1]);
    return (unsigned(limbs[start + index]) << Integer.SIZE | below) << shift >>> Integer.SIZE;
  }

  /**
   * The digit of the quotient, or one more, from three limbs of the rest and two of the divisor.
   */
  private static long guess(long top, long next, long v1, long v2) {
    long digit = Math.min(Long.divideUnsigned(top, v1), LIMB_MASK);
    for (long rest = top - digit * v1;
        rest <= LIMB_MASK && Long.compareUnsigned(digit * v2, rest << Integer.SIZE | next) > 0;
        rest += v1) {
      digit--;
    }
    return digit;
  }

  /** Takes {@code digit} times the divisor from the limbs at {@code at}; true if that was more. */
  private static boolean subtractMultiple(int[] rest, int at, Run divisor, long digit) {
    int[] v = divisor.array;
    int start = divisor.start;
    int count = divisor.count;
    long carry = 0;
    for (int i = 0; i < count; i++) {
      // r - p is ~(~r + p), which needs one carry and no borrow.
      carry += unsigned(v[start + i]) * digit + unsigned(~rest[at + i]);
      rest[at + i] = ~(int) carry;
      carry >>>= Integer.SIZE;
    }
    long top = unsigned(rest[at + count]) - carry;
    rest[at + count] = (int) top;
    return top < 0;
  }

  private static void addBack(int[] rest, int at, Run divisor) {
    long carry = 0;
    for (int i = 0; i < divisor.count; i++) {
      carry += unsigned(rest[at + i]) + unsigned(divisor.array[divisor.start + i]);
      rest[at + i] = (int) carry;
      carry >>>= Integer.SIZE;
    }
    rest[at + divisor.count] += (int) carry;
  }
}
