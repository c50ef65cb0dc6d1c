package utilisp.core.number;

import java.math.BigInteger;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Arithmetic on two numbers of any types. Each method keeps all but the case of two fixnums out of
 * line; both are fixnums just if their bitwise and is one.
 */
public final class Generic {
  private enum Operation {
    PLUS,
    DIFFERENCE,
    TIMES,
    QUOTIENT,
    REMAINDER
  }

  private static final int SIGN_BIT = Long.SIZE - 1;

  private Generic() {}

  public static int plus(Vm vm, int a, int b) {
    return Word.isFixnum(a & b)
        ? Boxes.newInteger(vm.heap, value(a) + value(b))
        : mixed(vm, Operation.PLUS, a, b);
  }

  public static int difference(Vm vm, int a, int b) {
    return Word.isFixnum(a & b)
        ? Boxes.newInteger(vm.heap, value(a) - value(b))
        : mixed(vm, Operation.DIFFERENCE, a, b);
  }

  public static int times(Vm vm, int a, int b) {
    return Word.isFixnum(a & b)
        ? Boxes.newInteger(vm.heap, value(a) * value(b))
        : mixed(vm, Operation.TIMES, a, b);
  }

  public static int quotient(Vm vm, int a, int b) {
    return Word.isFixnum(a & b)
        ? Boxes.newInteger(vm.heap, Word.fixnumValue(a) / Fixnums.divisor(vm, b))
        : mixed(vm, Operation.QUOTIENT, a, b);
  }

  public static int remainder(Vm vm, int a, int b) {
    return Word.isFixnum(a & b)
        ? Fixnums.remainder(vm, a, b)
        : mixed(vm, Operation.REMAINDER, a, b);
  }

  public static boolean lessp(Vm vm, int a, int b) {
    return Numbers.compare(vm, a, b) < 0;
  }

  public static boolean greaterp(Vm vm, int a, int b) {
    return Numbers.compare(vm, a, b) > 0;
  }

  private static long value(int fixnum) {
    return Word.fixnumValue(fixnum);
  }

  private static int mixed(Vm vm, Operation operation, int a, int b) {
    if (Numbers.isFlonum(vm, a) || Numbers.isFlonum(vm, b)) {
      return Numbers.flonum(vm, onReals(vm, operation, Numbers.real(vm, a), Numbers.real(vm, b)));
    }
    Heap heap = vm.heap;
    if (Boxes.isShortInteger(heap, a) && Boxes.isShortInteger(heap, b)) {
      long x = Boxes.shortIntegerValue(heap, a);
      long y = Boxes.shortIntegerValue(heap, b);
      if (y != 0
          && (operation != Operation.TIMES || Math.multiplyHigh(x, y) == (x * y) >> SIGN_BIT)) {
        return Boxes.newInteger(heap, onLongs(operation, x, y));
      }
    }
    BigInteger result = onIntegers(vm, operation, Numbers.integer(vm, a), Numbers.integer(vm, b));
    return Boxes.newInteger(vm.heap, result);
  }

  /** Fixnums are so narrow that most bignums in real programs fit a {@code long}. */
  private static long onLongs(Operation operation, long a, long b) {
    return switch (operation) {
      case PLUS -> a + b;
      case DIFFERENCE -> a - b;
      case TIMES -> a * b;
      case QUOTIENT -> a / b;
      case REMAINDER -> a % b;
    };
  }

  private static double onReals(Vm vm, Operation operation, double a, double b) {
    return switch (operation) {
      case PLUS -> a + b;
      case DIFFERENCE -> a - b;
      case TIMES -> a * b;
      case QUOTIENT -> a / Numbers.divisor(vm, b);
      case REMAINDER -> a % Numbers.divisor(vm, b);
    };
  }

  private static BigInteger onIntegers(Vm vm, Operation operation, BigInteger a, BigInteger b) {
    return switch (operation) {
      case PLUS -> a.add(b);
      case DIFFERENCE -> a.subtract(b);
      case TIMES -> {
        Numbers.checkBits(vm, (double) a.bitLength() + b.bitLength());
        yield a.multiply(b);
      }
      case QUOTIENT -> a.divide(divisor(vm, b));
      case REMAINDER -> a.remainder(divisor(vm, b));
    };
  }

  private static BigInteger divisor(Vm vm, BigInteger value) {
    if (value.signum() == 0) {
      throw Numbers.zeroDivision(vm);
    }
    return value;
  }
}
