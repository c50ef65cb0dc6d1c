package utilisp.core.number;

import java.math.BigDecimal;
import java.math.BigInteger;
import utilisp.core.list.Predicates;
import utilisp.core.vm.Known;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** Checks, converts and boxes numbers of any type. */
public final class Numbers {
  private Numbers() {}

  static boolean isFlonum(Vm vm, int x) {
    return vm.heap.is(Kind.FLONUM, x);
  }

  static int checkNumber(Vm vm, int x) {
    if (!Predicates.numberp(vm, x)) {
      throw vm.errors.type(x);
    }
    return x;
  }

  /** The value of a fixnum or a bignum. */
  public static BigInteger integer(Vm vm, int x) {
    return Boxes.integerValue(vm.heap, Word.isFixnum(x) ? x : vm.check.kind(Kind.BIGNUM, x));
  }

  /** The flonum value nearest to any number. */
  static double real(Vm vm, int x) {
    if (Word.isFixnum(x)) {
      return Word.fixnumValue(x);
    }
    if (isFlonum(vm, x)) {
      return Boxes.flonumValue(vm.heap, x);
    }
    return Boxes.fitsLong(vm.heap, x)
        ? (double) Boxes.longValue(vm.heap, x)
        : finite(vm, integer(vm, x).doubleValue());
  }

  /** A new flonum; it is an error if the value is infinite or no number. */
  public static int flonum(Vm vm, double value) {
    return Boxes.newFlonum(vm.heap, finite(vm, value));
  }

  static double finite(Vm vm, double value) {
    if (!Double.isFinite(value)) {
      throw vm.errors.signal(Known.ERR_FLOATING_OVERFLOW, Word.NIL);
    }
    return value;
  }

  static double divisor(Vm vm, double value) {
    if (value == 0) {
      throw zeroDivision(vm);
    }
    return value;
  }

  static Unwind zeroDivision(Vm vm) {
    return vm.errors.signal(Known.ERR_ZERO_DIVISION, Word.NIL);
  }

  /** Refuses an integer of so many bits before any time is spent on it. */
  public static void checkBits(Vm vm, double bits) {
    if (bits > vm.host.maxIntegerBits) {
      throw vm.errors.exhausted(
          "out of memory: an integer may have at most " + vm.host.maxIntegerBits + " bits");
    }
  }

  /** The sign of {@code a - b}, exactly, whatever their types. */
  static int compare(Vm vm, int a, int b) {
    return Word.isFixnum(a & b)
        ? Word.fixnumValue(a) - Word.fixnumValue(b)
        : compareBoxed(vm, a, b);
  }

  private static int compareBoxed(Vm vm, int a, int b) {
    if (!Predicates.bigp(vm, a) && !Predicates.bigp(vm, b)) {
      return compare(real(vm, a), real(vm, b));
    }
    if (Boxes.fitsLong(vm.heap, a) && Boxes.fitsLong(vm.heap, b)) {
      return Long.compare(Boxes.longValue(vm.heap, a), Boxes.longValue(vm.heap, b));
    }
    return isFlonum(vm, a) || isFlonum(vm, b)
        ? exact(vm, a).compareTo(exact(vm, b))
        : Bignums.of(vm).compare(a, b);
  }

  /** Unlike {@link Double#compare}, this takes the two zeros for equal. */
  static int compare(double a, double b) {
    return a < b ? -1 : a > b ? 1 : 0;
  }

  static BigDecimal exact(Vm vm, int x) {
    return isFlonum(vm, x) ? new BigDecimal(real(vm, x)) : new BigDecimal(integer(vm, x));
  }
}
