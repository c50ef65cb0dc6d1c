package utilisp.core.number;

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
    if (Boxes.fitsLong(heap, a) && Boxes.fitsLong(heap, b)) {
      long x = Boxes.longValue(heap, a);
      long y = Boxes.longValue(heap, b);
      if (fitsLong(operation, x, y)) {
        return Boxes.newInteger(heap, onLongs(operation, x, y));
      }
    }
    Bignums bignums = Bignums.of(vm);
    return switch (operation) {
      case PLUS, DIFFERENCE -> bignums.add(a, b, operation == Operation.DIFFERENCE);
      case TIMES -> bignums.multiply(a, b);
      case QUOTIENT, REMAINDER -> bignums.divide(a, b, operation == Operation.REMAINDER);
    };
  }

  /** Whether the operation has a result, and a {@code long} holds it. */
  private static boolean fitsLong(Operation operation, long a, long b) {
    return switch (operation) {
      case PLUS -> (((a + b) ^ a) & ((a + b) ^ b)) >= 0;
      case DIFFERENCE -> ((a ^ b) & ((a - b) ^ a)) >= 0;
      case TIMES -> Math.multiplyHigh(a, b) == (a * b) >> SIGN_BIT;
      case QUOTIENT, REMAINDER -> b != 0 && a != Long.MIN_VALUE;
    };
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
}
