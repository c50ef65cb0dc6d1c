package utilisp.core.number;

import java.math.BigInteger;
import utilisp.core.number.Limbs.Run;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * Arithmetic on integers of any size. Operands are read in the heap, and the result is worked out
 * in a Java array: so its size is known when it is allocated, and no operand needs a root then.
 * Only huge products and quotients go to {@link BigInteger}, for its subquadratic methods.
 */
final class Bignums {
  /** From this many limbs in both factors, BigInteger gains more than the copying costs. */
  private static final int HUGE_FACTOR = 40;

  /** Likewise for both the divisor and the quotient. */
  private static final int HUGE_DIVISOR = 160;

  /** A longer work array is not kept, since it would be memory beyond the heap's limit. */
  private static final int KEPT_LIMBS = 1 << 14;

  private static final int RESULT = 0;
  private static final int REST = 1;
  private static final int FIRST_OPERAND = 2;
  private static final int SECOND_OPERAND = 3;

  private final Vm vm;
  private final int[][] work = {{}, {}, {}, {}};

  private Bignums(Vm vm) {
    this.vm = vm;
  }

  static Bignums of(Vm vm) {
    Bignums bignums = vm.parts.get(Bignums.class);
    return bignums != null ? bignums : vm.parts.put(Bignums.class, new Bignums(vm));
  }

  int add(int x, int y, boolean subtract) {
    Run a = limbs(x, FIRST_OPERAND);
    Run b = limbs(y, SECOND_OPERAND);
    int[] sum = workArray(RESULT, Math.max(a.count, b.count) + 1);
    return Boxes.newInteger(vm.heap, sum, Limbs.add(a, b, subtract, sum));
  }

  int compare(int x, int y) {
    return Limbs.compare(limbs(x, FIRST_OPERAND), limbs(y, SECOND_OPERAND));
  }

  int multiply(int x, int y) {
    Run a = limbs(x, FIRST_OPERAND);
    Run b = limbs(y, SECOND_OPERAND);
    int count = a.count + b.count;
    if (Math.min(a.count, b.count) >= HUGE_FACTOR
        || count > vm.host.maxIntegerBits / Integer.SIZE) {
      BigInteger first = Boxes.integerValue(vm.heap, x);
      BigInteger second = x == y ? first : Boxes.integerValue(vm.heap, y);
      Numbers.checkBits(vm, (double) first.bitLength() + second.bitLength());
      return Boxes.newInteger(vm.heap, first.multiply(second));
    }
    boolean negative = dropSign(a, FIRST_OPERAND) != dropSign(b, SECOND_OPERAND);
    int[] product = workArray(RESULT, count + 1);
    Limbs.multiply(a.count < b.count ? b : a, a.count < b.count ? a : b, product);
    return signed(product, a.count + b.count, negative);
  }

  /** The quotient toward zero, or the remainder that goes with it. */
  int divide(int x, int y, boolean wantsRemainder) {
    Run a = limbs(x, FIRST_OPERAND);
    Run b = limbs(y, SECOND_OPERAND);
    if (y == Word.fixnum(0)) {
      throw Numbers.zeroDivision(vm);
    }
    if (Math.min(b.count, a.count - b.count) >= HUGE_DIVISOR) {
      BigInteger dividend = Boxes.integerValue(vm.heap, x);
      BigInteger divisor = Boxes.integerValue(vm.heap, y);
      return Boxes.newInteger(
          vm.heap, wantsRemainder ? dividend.remainder(divisor) : dividend.divide(divisor));
    }
    boolean dividendNegative = dropSign(a, FIRST_OPERAND);
    boolean divisorNegative = dropSign(b, SECOND_OPERAND);
    int[] rest = workArray(REST, a.count + 1);
    if (a.count < b.count) {
      System.arraycopy(a.array, a.start, rest, 0, a.count);
      return wantsRemainder ? signed(rest, a.count, dividendNegative) : Word.fixnum(0);
    }
    int digits = a.count - b.count + 1;
    int[] quotient = workArray(RESULT, digits + 1);
    if (wantsRemainder || !Limbs.divideLeadingLimbs(a, b, quotient, rest)) {
      Limbs.divide(a, b, quotient, rest);
    }
    return wantsRemainder
        ? signed(rest, b.count, dividendNegative)
        : signed(quotient, digits, dividendNegative != divisorNegative);
  }

  /** Signals if the value is no integer. A fixnum's one limb is put in that work array. */
  private Run limbs(int integer, int workIndex) {
    if (Word.isFixnum(integer)) {
      int[] limb = workArray(workIndex, 1);
      limb[0] = Word.fixnumValue(integer);
      return new Run(limb, 0, 1);
    }
    Heap heap = vm.heap;
    int start = heap.payload(vm.check.kind(Kind.BIGNUM, integer)) + Format.FIRST_LIMB;
    return new Run(heap.memory(), start, Boxes.limbCount(heap, integer));
  }

  /** Makes a run its magnitude, without leading zeros. Returns whether it was negative. */
  private boolean dropSign(Run run, int workIndex) {
    boolean negative = run.signFill() != 0;
    if (negative) {
      int[] copy = workArray(workIndex, run.count);
      System.arraycopy(run.array, run.start, copy, 0, run.count);
      Limbs.negate(copy, run.count);
      run.array = copy;
      run.start = 0;
    }
    if (run.count > 1 && run.array[run.start + run.count - 1] == 0) {
      run.count--;
    }
    return negative;
  }

  /** The integer of a magnitude, whose array has room for one more limb. */
  private int signed(int[] magnitude, int count, boolean negative) {
    magnitude[count] = 0;
    if (negative) {
      Limbs.negate(magnitude, count + 1);
    }
    return Boxes.newInteger(vm.heap, magnitude, count + 1);
  }

  private int[] workArray(int index, int length) {
    if (length > KEPT_LIMBS) {
      return new int[length];
    }
    if (work[index].length < length) {
      work[index] = new int[2 * length];
    }
    return work[index];
  }
}
