package utilisp.core.number;

import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Kind;

/** Operators that take only flonums. */
@Chapter("Flonums")
public final class Flonums {
  private Flonums() {}

  private static double value(Vm vm, int x) {
    return Boxes.flonumValue(vm.heap, vm.check.kind(Kind.FLONUM, x));
  }

  @Builtin(name = "+$", args = "x...", help = "The sum of flonums.", pure = true)
  public static int add(Vm vm, Args args) {
    double sum = args.count() == 0 ? 0 : value(vm, args.get(0));
    for (int i = 1; i < args.count(); i++) {
      sum += value(vm, args.get(i));
    }
    return Numbers.flonum(vm, sum);
  }

  @Builtin(
      name = "-$",
      args = "x y...",
      help = "The first flonum less the others; of one, its negation.",
      pure = true)
  public static int subtract(Vm vm, Args args) {
    double rest = value(vm, args.get(0));
    for (int i = 1; i < args.count(); i++) {
      rest -= value(vm, args.get(i));
    }
    return Numbers.flonum(vm, args.count() == 1 ? -rest : rest);
  }

  @Builtin(name = "*$", args = "x...", help = "The product of flonums.", pure = true)
  public static int multiply(Vm vm, Args args) {
    double product = 1;
    for (int i = 0; i < args.count(); i++) {
      product *= value(vm, args.get(i));
    }
    return Numbers.flonum(vm, product);
  }

  @Builtin(
      name = "/$",
      args = "x y...",
      help = "The first flonum divided by the others; written //$.",
      pure = true)
  public static int divide(Vm vm, Args args) {
    double quotient = value(vm, args.get(0));
    for (int i = 1; i < args.count(); i++) {
      quotient /= Numbers.divisor(vm, value(vm, args.get(i)));
    }
    return Numbers.flonum(vm, quotient);
  }

  @Builtin(
      name = "\\$",
      args = "x y",
      help = "The remainder of two flonums, with the sign of x.",
      pure = true)
  public static int remainder(Vm vm, int x, int y) {
    return Numbers.flonum(vm, value(vm, x) % Numbers.divisor(vm, value(vm, y)));
  }

  @Builtin(name = "1+$", args = "x", help = "The flonum plus one.", pure = true)
  public static int increment(Vm vm, int x) {
    return Numbers.flonum(vm, value(vm, x) + 1);
  }

  @Builtin(name = "1-$", args = "x", help = "The flonum less one.", pure = true)
  public static int decrement(Vm vm, int x) {
    return Numbers.flonum(vm, value(vm, x) - 1);
  }

  @Builtin(
      name = "^$",
      args = "x y",
      help = "The flonum x, which is not negative, to the power y.",
      pure = true)
  public static int power(Vm vm, int x, int y) {
    return raise(vm, value(vm, x), value(vm, y));
  }

  static int raise(Vm vm, double base, double exponent) {
    boolean defined = base > 0 || (base == 0 && exponent > 0);
    return Numbers.flonum(vm, defined ? Math.pow(Math.abs(base), exponent) : Double.NaN);
  }

  @Builtin(name = "=$", args = "x y", help = "Whether two flonums are equal.", pure = true)
  public static boolean same(Vm vm, int x, int y) {
    return value(vm, x) == value(vm, y);
  }

  @Builtin(
      name = "#$",
      aliases = "<>$",
      args = "x y",
      help = "Whether two flonums differ.",
      pure = true)
  public static boolean different(Vm vm, int x, int y) {
    return !same(vm, x, y);
  }

  @Builtin(name = "<$", args = "x y...", help = "Whether the flonums rise.", pure = true)
  public static boolean less(Vm vm, Args args) {
    return ordered(vm, args, Order.RISING);
  }

  @Builtin(name = ">$", args = "x y...", help = "Whether the flonums fall.", pure = true)
  public static boolean greater(Vm vm, Args args) {
    return ordered(vm, args, Order.FALLING);
  }

  @Builtin(name = "<=$", args = "x y...", help = "Whether the flonums never fall.", pure = true)
  public static boolean atMost(Vm vm, Args args) {
    return ordered(vm, args, Order.NOT_FALLING);
  }

  @Builtin(name = ">=$", args = "x y...", help = "Whether the flonums never rise.", pure = true)
  public static boolean atLeast(Vm vm, Args args) {
    return ordered(vm, args, Order.NOT_RISING);
  }

  private static boolean ordered(Vm vm, Args args, Order order) {
    boolean ordered = true;
    double left = value(vm, args.get(0));
    for (int i = 1; i < args.count(); i++) {
      double right = value(vm, args.get(i));
      ordered &= order.holds(Numbers.compare(left, right));
      left = right;
    }
    return ordered;
  }

  @Builtin(name = "0=$", args = "x", help = "Whether the flonum is zero.", pure = true)
  public static boolean isZero(Vm vm, int x) {
    return value(vm, x) == 0;
  }

  @Builtin(name = "0<$", args = "x", help = "Whether the flonum is positive.", pure = true)
  public static boolean isPositive(Vm vm, int x) {
    return value(vm, x) > 0;
  }

  @Builtin(name = "0>$", args = "x", help = "Whether the flonum is negative.", pure = true)
  public static boolean isNegative(Vm vm, int x) {
    return value(vm, x) < 0;
  }
}
