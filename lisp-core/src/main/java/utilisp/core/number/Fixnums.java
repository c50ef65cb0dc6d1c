package utilisp.core.number;

import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Global;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** Operators that take only fixnums and wrap around at 28 bits, as {@link Word#fixnum} does. */
@Chapter("Fixnums")
public final class Fixnums {
  /** Odd, so that the generator's state runs through every fixnum. */
  private static final int RANDOM_STEP = 0x9e3779b1;

  private static final long RANDOM_SCRAMBLER = 0xbf58476d1ce4e5b9L;

  private Fixnums() {}

  @Builtin(name = "+", args = "n...", help = "The sum of fixnums.", pure = true)
  public static int add(Vm vm, Args args) {
    int sum = 0;
    for (int i = 0; i < args.count(); i++) {
      sum += vm.check.fixnum(args.get(i));
    }
    return Word.fixnum(sum);
  }

  @Builtin(
      name = "-",
      args = "n m...",
      help = "The first fixnum less the others; of one, its negation.",
      pure = true)
  public static int subtract(Vm vm, Args args) {
    int rest = vm.check.fixnum(args.get(0));
    for (int i = 1; i < args.count(); i++) {
      rest -= vm.check.fixnum(args.get(i));
    }
    return Word.fixnum(args.count() == 1 ? -rest : rest);
  }

  @Builtin(name = "*", args = "n...", help = "The product of fixnums.", pure = true)
  public static int multiply(Vm vm, Args args) {
    int product = 1;
    for (int i = 0; i < args.count(); i++) {
      product *= vm.check.fixnum(args.get(i));
    }
    return Word.fixnum(product);
  }

  @Builtin(
      name = "/",
      args = "n m...",
      help = "The first fixnum divided by the others, toward zero; written //.",
      pure = true)
  public static int divide(Vm vm, Args args) {
    int quotient = args.get(0);
    vm.check.fixnum(quotient);
    for (int i = 1; i < args.count(); i++) {
      quotient = Word.fixnum(Word.fixnumValue(quotient) / divisor(vm, args.get(i)));
    }
    return quotient;
  }

  @Builtin(
      name = "\\",
      args = "n m",
      help = "The remainder of two fixnums, with the sign of n.",
      pure = true)
  public static int remainder(Vm vm, int n, int m) {
    return Word.fixnum(vm.check.fixnum(n) % divisor(vm, m));
  }

  static int divisor(Vm vm, int x) {
    int divisor = vm.check.fixnum(x);
    if (divisor == 0) {
      throw Numbers.zeroDivision(vm);
    }
    return divisor;
  }

  @Builtin(name = "1+", args = "n", help = "The fixnum plus one.", pure = true)
  public static int increment(Vm vm, int n) {
    return Word.fixnum(vm.check.fixnum(n) + 1);
  }

  @Builtin(name = "1-", args = "n", help = "The fixnum less one.", pure = true)
  public static int decrement(Vm vm, int n) {
    return Word.fixnum(vm.check.fixnum(n) - 1);
  }

  @Builtin(
      name = "^",
      args = "n m",
      help = "The fixnum n to the power m; 1 unless m is positive.",
      pure = true)
  public static int power(Vm vm, int n, int m) {
    int square = vm.check.fixnum(n);
    int power = 1;
    for (int exponent = vm.check.fixnum(m); exponent > 0; exponent >>= 1, square *= square) {
      if ((exponent & 1) != 0) {
        power *= square;
      }
    }
    return Word.fixnum(power);
  }

  @Builtin(name = "=", args = "n m", help = "Whether two fixnums are equal.", pure = true)
  public static boolean same(Vm vm, int n, int m) {
    return vm.check.fixnum(n) == vm.check.fixnum(m);
  }

  @Builtin(
      name = "#",
      aliases = "<>",
      args = "n m",
      help = "Whether two fixnums differ.",
      pure = true)
  public static boolean different(Vm vm, int n, int m) {
    return !same(vm, n, m);
  }

  @Builtin(name = "<", args = "n...", help = "Whether the fixnums rise.", pure = true)
  public static boolean less(Vm vm, Args args) {
    return ordered(vm, args, Order.RISING);
  }

  @Builtin(name = ">", args = "n...", help = "Whether the fixnums fall.", pure = true)
  public static boolean greater(Vm vm, Args args) {
    return ordered(vm, args, Order.FALLING);
  }

  @Builtin(name = "<=", args = "n...", help = "Whether the fixnums never fall.", pure = true)
  public static boolean atMost(Vm vm, Args args) {
    return ordered(vm, args, Order.NOT_FALLING);
  }

  @Builtin(name = ">=", args = "n...", help = "Whether the fixnums never rise.", pure = true)
  public static boolean atLeast(Vm vm, Args args) {
    return ordered(vm, args, Order.NOT_RISING);
  }

  private static boolean ordered(Vm vm, Args args, Order order) {
    boolean ordered = true;
    int left = vm.check.fixnum(args.get(0), 0);
    for (int i = 1; i < args.count(); i++) {
      int right = vm.check.fixnum(args.get(i));
      ordered &= order.holds(left - right);
      left = right;
    }
    return ordered;
  }

  @Builtin(name = "0=", args = "n", help = "Whether the fixnum is zero.", pure = true)
  public static boolean isZero(Vm vm, int n) {
    return vm.check.fixnum(n) == 0;
  }

  @Builtin(name = "0<", args = "n", help = "Whether the fixnum is positive.", pure = true)
  public static boolean isPositive(Vm vm, int n) {
    return vm.check.fixnum(n) > 0;
  }

  @Builtin(name = "0>", args = "n", help = "Whether the fixnum is negative.", pure = true)
  public static boolean isNegative(Vm vm, int n) {
    return vm.check.fixnum(n) < 0;
  }

  @Builtin(
      name = "logand",
      args = "n...",
      help = "The bits that are set in all the fixnums.",
      pure = true)
  public static int logand(Vm vm, Args args) {
    int bits = -1;
    for (int i = 0; i < args.count(); i++) {
      bits &= vm.check.fixnum(args.get(i));
    }
    return Word.fixnum(bits);
  }

  @Builtin(
      name = "logor",
      args = "n...",
      help = "The bits that are set in any of the fixnums.",
      pure = true)
  public static int logor(Vm vm, Args args) {
    int bits = 0;
    for (int i = 0; i < args.count(); i++) {
      bits |= vm.check.fixnum(args.get(i));
    }
    return Word.fixnum(bits);
  }

  @Builtin(
      name = "logxor",
      args = "n...",
      help = "The bits that are set in an odd number of the fixnums.",
      pure = true)
  public static int logxor(Vm vm, Args args) {
    int bits = 0;
    for (int i = 0; i < args.count(); i++) {
      bits ^= vm.check.fixnum(args.get(i));
    }
    return Word.fixnum(bits);
  }

  @Builtin(
      name = "logshift",
      args = "n places",
      help = "The fixnum shifted left; right, keeping its sign, if places is negative.",
      pure = true)
  public static int logshift(Vm vm, int n, int places) {
    return Word.fixnum(shift(vm.check.fixnum(n), vm.check.fixnum(places)));
  }

  /** {@code logshift} on Java values, before wrapping. */
  public static int shift(int bits, int left) {
    int distance = Math.min(Math.abs(left), Integer.SIZE - 1);
    return left < 0 ? bits >> distance : bits << distance;
  }

  @Builtin(name = "rand", help = "A pseudo-random fixnum, negative as often as not.")
  public static int rand(Vm vm) {
    int state = Word.fixnum(Word.fixnumValue(vm.global(Global.RANDOM_STATE)) + RANDOM_STEP);
    vm.setGlobal(Global.RANDOM_STATE, state);
    long bits = state * RANDOM_SCRAMBLER;
    bits = (bits ^ bits >>> Integer.SIZE) * RANDOM_SCRAMBLER;
    return Word.fixnum((int) (bits >>> Integer.SIZE));
  }

  @Builtin(
      name = "srand",
      args = "seed",
      help = "Restarts rand on the sequence of this fixnum; returns it.")
  public static int srand(Vm vm, int seed) {
    vm.check.fixnum(seed);
    vm.setGlobal(Global.RANDOM_STATE, seed);
    return seed;
  }
}
