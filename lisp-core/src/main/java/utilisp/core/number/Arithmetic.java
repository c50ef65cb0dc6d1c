package utilisp.core.number;

import java.math.BigInteger;
import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The functions that take any numbers and never wrap around. */
@Chapter("Generic arithmetic")
public final class Arithmetic {
  private static final int ZERO = Word.fixnum(0);
  private static final int ONE = Word.fixnum(1);

  private Arithmetic() {}

  @Builtin(name = "plus", args = "x...", help = "The sum of any numbers.", pure = true)
  public static int plus(Vm vm, Args args) {
    int sum = args.count() == 0 ? ZERO : Numbers.checkNumber(vm, args.get(0));
    for (int i = 1; i < args.count(); i++) {
      sum = Generic.plus(vm, sum, args.get(i));
    }
    return sum;
  }

  @Builtin(
      name = "difference",
      args = "x y...",
      help = "x less the others; of one number, that number.",
      pure = true)
  public static int difference(Vm vm, Args args) {
    int rest = Numbers.checkNumber(vm, args.get(0));
    for (int i = 1; i < args.count(); i++) {
      rest = Generic.difference(vm, rest, args.get(i));
    }
    return rest;
  }

  @Builtin(name = "times", args = "x...", help = "The product of any numbers.", pure = true)
  public static int times(Vm vm, Args args) {
    int product = args.count() == 0 ? ONE : Numbers.checkNumber(vm, args.get(0));
    for (int i = 1; i < args.count(); i++) {
      product = Generic.times(vm, product, args.get(i));
    }
    return product;
  }

  @Builtin(
      name = "quotient",
      args = "x y...",
      help = "x divided by the others; toward zero if all are integers.",
      pure = true)
  public static int quotient(Vm vm, Args args) {
    int quotient = Numbers.checkNumber(vm, args.get(0));
    for (int i = 2; i < args.count(); i++) {
      if (Numbers.isFlonum(vm, args.get(i))) {
        quotient = toFlonum(vm, quotient);
      }
    }
    for (int i = 1; i < args.count(); i++) {
      quotient = Generic.quotient(vm, quotient, args.get(i));
    }
    return quotient;
  }

  @Builtin(
      name = "remainder",
      args = "x y",
      help = "The remainder of any two numbers, with the sign of x.",
      pure = true)
  public static int remainder(Vm vm, int x, int y) {
    return Generic.remainder(vm, x, y);
  }

  @Builtin(name = "add1", args = "x", help = "The number plus one.", pure = true)
  public static int add1(Vm vm, int x) {
    return Generic.plus(vm, x, ONE);
  }

  @Builtin(name = "sub1", args = "x", help = "The number less one.", pure = true)
  public static int sub1(Vm vm, int x) {
    return Generic.difference(vm, x, ONE);
  }

  @Builtin(name = "minus", args = "x", help = "The negation of the number.", pure = true)
  public static int minus(Vm vm, int x) {
    return Numbers.isFlonum(vm, x)
        ? Numbers.flonum(vm, -Numbers.real(vm, x))
        : Generic.difference(vm, ZERO, x);
  }

  @Builtin(name = "abs", args = "x", help = "The magnitude of the number.", pure = true)
  public static int abs(Vm vm, int x) {
    if (Numbers.isFlonum(vm, x)) {
      return Numbers.flonum(vm, Math.abs(Numbers.real(vm, x)));
    }
    return minusp(vm, x) ? minus(vm, x) : x;
  }

  @Builtin(
      name = "expt",
      args = "x y",
      help = "x to the power y; exact for an integer and a positive integer.",
      pure = true)
  public static int expt(Vm vm, int x, int y) {
    Numbers.checkNumber(vm, x);
    if (zerop(vm, y)) {
      return ONE;
    }
    if (Numbers.isFlonum(vm, y) || minusp(vm, y)) {
      double real = HugeReals.clamped(vm, y);
      return HugeReals.isHuge(vm, x)
          ? Numbers.flonum(vm, HugeReals.power(Numbers.integer(vm, x), real))
          : Flonums.raise(vm, Numbers.real(vm, x), real);
    }
    if (Word.isFixnum(x & y) && powerFitsLong(Word.fixnumValue(x), Word.fixnumValue(y))) {
      return Boxes.newInteger(vm.heap, smallPower(Word.fixnumValue(x), Word.fixnumValue(y)));
    }
    BigInteger exponent = Numbers.integer(vm, y);
    if (!Numbers.isFlonum(vm, x)) {
      return Boxes.newInteger(vm.heap, power(vm, Numbers.integer(vm, x), exponent));
    }
    double base = Numbers.real(vm, x);
    double magnitude = Math.pow(Math.abs(base), Math.min(exponent.doubleValue(), Double.MAX_VALUE));
    return Numbers.flonum(vm, exponent.testBit(0) ? Math.copySign(magnitude, base) : magnitude);
  }

  /** Reckons with the base's magnitude rounded up to a power of two. */
  private static boolean powerFitsLong(int base, int exponent) {
    long bits = (long) Integer.SIZE - Integer.numberOfLeadingZeros(Math.abs(base) - 1);
    return bits * exponent < Long.SIZE - 1;
  }

  private static long smallPower(long base, int exponent) {
    long power = 1;
    for (; exponent > 0; exponent >>= 1, base *= base) {
      power *= (exponent & 1) == 0 ? 1 : base;
    }
    return power;
  }

  /** Squares and multiplies the odd part of the base, and so can be interrupted. */
  private static BigInteger power(Vm vm, BigInteger base, BigInteger exponent) {
    if (base.abs().compareTo(BigInteger.ONE) <= 0) {
      return exponent.testBit(0) ? base : base.abs();
    }
    Numbers.checkBits(vm, base.abs().subtract(BigInteger.ONE).bitLength() * exponent.doubleValue());
    int twos = base.getLowestSetBit();
    BigInteger odd = base.shiftRight(twos);
    BigInteger power = BigInteger.ONE;
    for (int bit = exponent.bitLength() - 1; bit >= 0; bit--) {
      vm.safePoints.checkInterrupt();
      power = power.multiply(power);
      if (exponent.testBit(bit)) {
        power = power.multiply(odd);
      }
    }
    return power.shiftLeft(twos * exponent.intValue());
  }

  @Builtin(name = "lessp", args = "x...", help = "Whether the numbers rise.", pure = true)
  public static boolean lessp(Vm vm, Args args) {
    return ordered(vm, args, Order.RISING);
  }

  @Builtin(name = "greaterp", args = "x...", help = "Whether the numbers fall.", pure = true)
  public static boolean greaterp(Vm vm, Args args) {
    return ordered(vm, args, Order.FALLING);
  }

  private static boolean ordered(Vm vm, Args args, Order order) {
    if (args.count() == 1) {
      Numbers.checkNumber(vm, args.get(0));
    }
    boolean ordered = true;
    for (int i = 1; i < args.count(); i++) {
      ordered &= order.holds(Numbers.compare(vm, args.get(i - 1), args.get(i)));
    }
    return ordered;
  }

  @Builtin(name = "max", args = "x y...", help = "The greatest of the numbers.", pure = true)
  public static int max(Vm vm, Args args) {
    return winner(vm, args, Order.NOT_FALLING);
  }

  @Builtin(name = "min", args = "x y...", help = "The least of the numbers.", pure = true)
  public static int min(Vm vm, Args args) {
    return winner(vm, args, Order.NOT_RISING);
  }

  private static int winner(Vm vm, Args args, Order overtaken) {
    int best = Numbers.checkNumber(vm, args.get(0));
    for (int i = 1; i < args.count(); i++) {
      if (overtaken.holds(Numbers.compare(vm, best, args.get(i)))) {
        best = args.get(i);
      }
    }
    return best;
  }

  @Builtin(name = "zerop", args = "x", help = "Whether the number is zero.", pure = true)
  public static boolean zerop(Vm vm, int x) {
    return Numbers.compare(vm, x, ZERO) == 0;
  }

  @Builtin(name = "plusp", args = "x", help = "Whether the number is positive.", pure = true)
  public static boolean plusp(Vm vm, int x) {
    return Generic.greaterp(vm, x, ZERO);
  }

  @Builtin(name = "minusp", args = "x", help = "Whether the number is negative.", pure = true)
  public static boolean minusp(Vm vm, int x) {
    return Generic.lessp(vm, x, ZERO);
  }

  @Builtin(name = "oddp", args = "n", help = "Whether the integer is odd.", pure = true)
  public static boolean oddp(Vm vm, int n) {
    int lowBits =
        Word.isFixnum(n)
            ? Word.fixnumValue(n)
            : vm.heap.raw(vm.check.kind(Kind.BIGNUM, n), Format.FIRST_LIMB);
    return (lowBits & 1) != 0;
  }

  @Builtin(
      name = "fix",
      args = "x",
      help = "The integer reached by going from x toward zero.",
      pure = true)
  public static int fix(Vm vm, int x) {
    if (!Numbers.isFlonum(vm, x)) {
      return Numbers.checkNumber(vm, x);
    }
    double value = Numbers.real(vm, x);
    return Math.abs(value) < (double) Long.MAX_VALUE
        ? Boxes.newInteger(vm.heap, (long) value)
        : Boxes.newInteger(vm.heap, Numbers.exact(vm, x).toBigInteger());
  }

  @Builtin(name = "float", args = "x", help = "The flonum nearest to the number.", pure = true)
  public static int toFlonum(Vm vm, int x) {
    return Numbers.isFlonum(vm, x) ? x : Numbers.flonum(vm, Numbers.real(vm, x));
  }
}
