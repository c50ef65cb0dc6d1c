package utilisp.core.compile.run;

import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * The arithmetic of compiled code beyond fixnums: one method for each such {@code Op}. A number is
 * a word and 64 bits. The word is an ordinary value, or a marker which says that the bits are the
 * number. Whatever is at all unusual gives {@code Word.ABSENT}, and is left to the built-in.
 *
 * @param result the bits of the latest result; a method can return only its word
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared; the array is to be a constant.
public record UnboxedNumbers(Heap heap, long[] result) {
  /** The bits are a {@code double}'s. */
  public static final int FLONUM = Word.MARKER_TAG | 256 << Word.LOW_BITS;

  /** The bits are an integer that no fixnum can hold. */
  public static final int INTEGER = FLONUM + (1 << Word.LOW_BITS);

  private static final int SIGN_BIT = Long.SIZE - 1;

  static int box(Heap heap, int kind, long bits) {
    return kind == FLONUM
        ? Boxes.newFlonum(heap, Double.longBitsToDouble(bits))
        : Boxes.newInteger(heap, bits);
  }

  public long resultBits() {
    return result[0];
  }

  public boolean isUnboxed(int a, long x) {
    return a == FLONUM || a == INTEGER;
  }

  public boolean isFlonum(int a, long x) {
    return a == FLONUM || (Word.isPointer(a) && heap.is(Kind.FLONUM, a));
  }

  // Any values

  public boolean areComparable(int a, long x, int b, long y) {
    return areLongs(a, b) || areReals(a, b);
  }

  public boolean numberLess(int a, long x, int b, long y) {
    return areLongs(a, b) ? integer(a, x) < integer(b, y) : real(a, x) < real(b, y);
  }

  public boolean numberEqual(int a, long x, int b, long y) {
    return areLongs(a, b) ? integer(a, x) == integer(b, y) : real(a, x) == real(b, y);
  }

  public int plus(int a, long x, int b, long y) {
    if (areLongs(a, b)) {
      return sum(integer(a, x), integer(b, y));
    }
    return areReals(a, b) ? give(real(a, x) + real(b, y)) : Word.ABSENT;
  }

  public int difference(int a, long x, int b, long y) {
    if (areLongs(a, b)) {
      return integer(b, y) == Long.MIN_VALUE ? Word.ABSENT : sum(integer(a, x), -integer(b, y));
    }
    return areReals(a, b) ? give(real(a, x) - real(b, y)) : Word.ABSENT;
  }

  public int times(int a, long x, int b, long y) {
    if (areLongs(a, b)) {
      return product(integer(a, x), integer(b, y));
    }
    return areReals(a, b) ? give(real(a, x) * real(b, y)) : Word.ABSENT;
  }

  public int quotient(int a, long x, int b, long y) {
    if (areLongs(a, b)) {
      return integer(b, y) > 0 ? give(integer(a, x) / integer(b, y)) : Word.ABSENT;
    }
    return areReals(a, b) ? give(real(a, x) / real(b, y)) : Word.ABSENT;
  }

  public int restOfDivision(int a, long x, int b, long y) {
    return areLongs(a, b) && integer(b, y) > 0 ? give(integer(a, x) % integer(b, y)) : Word.ABSENT;
  }

  public int minus(int a, long x) {
    return isFlonum(a, x) ? give(-flonum(a, x)) : difference(Word.fixnum(0), 0, a, x);
  }

  /** The built-in returns an integer that is not negative as it is, so no copy is made of one. */
  public int abs(int a, long x) {
    if (Word.isFixnum(a)) {
      return give((long) Math.abs(Word.fixnumValue(a)));
    }
    return isFlonum(a, x) ? give(Math.abs(flonum(a, x))) : Word.ABSENT;
  }

  public int fix(int a, long x) {
    if (Word.isFixnum(a)) {
      return a;
    }
    return isFlonum(a, x) && Math.abs(flonum(a, x)) < (double) Long.MAX_VALUE
        ? give((long) flonum(a, x))
        : Word.ABSENT;
  }

  public int toFlonum(int a, long x) {
    return isLong(a) ? give((double) integer(a, x)) : Word.ABSENT;
  }

  public int sqrt(int a, long x) {
    return isReal(a) ? give(Math.sqrt(real(a, x))) : Word.ABSENT;
  }

  public int exp(int a, long x) {
    return isReal(a) ? give(Math.exp(real(a, x))) : Word.ABSENT;
  }

  public int log(int a, long x) {
    return isReal(a) ? give(Math.log(real(a, x))) : Word.ABSENT;
  }

  public int sin(int a, long x) {
    return isReal(a) ? give(Math.sin(real(a, x))) : Word.ABSENT;
  }

  public int cos(int a, long x) {
    return isReal(a) ? give(Math.cos(real(a, x))) : Word.ABSENT;
  }

  private int sum(long x, long y) {
    long sum = x + y;
    return ((x ^ sum) & (y ^ sum)) < 0 ? Word.ABSENT : give(sum);
  }

  private int product(long x, long y) {
    return Math.multiplyHigh(x, y) == (x * y) >> SIGN_BIT ? give(x * y) : Word.ABSENT;
  }

  private int give(long integer) {
    result[0] = integer;
    return Word.fitsFixnum(integer) ? Word.fixnum((int) integer) : INTEGER;
  }

  private int give(double real) {
    result[0] = Double.doubleToRawLongBits(real);
    return Double.isFinite(real) ? FLONUM : Word.ABSENT;
  }

  private boolean areLongs(int a, int b) {
    return isLong(a) && isLong(b);
  }

  private boolean isLong(int a) {
    return a == INTEGER || (a != FLONUM && Boxes.fitsLong(heap, a));
  }

  private boolean areReals(int a, int b) {
    return isReal(a) && isReal(b);
  }

  /** Whether a {@code double} holds the number exactly, whatever its value. */
  private boolean isReal(int a) {
    return isFlonum(a, 0) || Word.isFixnum(a);
  }

  private long integer(int a, long x) {
    return a == INTEGER ? x : Boxes.longValue(heap, a);
  }

  private double real(int a, long x) {
    return Word.isFixnum(a) ? Word.fixnumValue(a) : flonum(a, x);
  }

  public double flonum(int a, long x) {
    return a == FLONUM ? Double.longBitsToDouble(x) : Boxes.flonumValue(heap, a);
  }
}
