package utilisp.core.number;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;

/** The elementary functions: of any number, a flonum. Angles are in radians. */
@Chapter("Generic arithmetic")
public final class Elementary {
  private Elementary() {}

  @Builtin(name = "sqrt", args = "x", help = "The square root.", pure = true)
  public static int sqrt(Vm vm, int x) {
    return Numbers.flonum(
        vm,
        HugeReals.isHuge(vm, x)
            ? HugeReals.sqrt(Numbers.integer(vm, x))
            : Math.sqrt(Numbers.real(vm, x)));
  }

  @Builtin(name = "exp", args = "x", help = "e to the power x.", pure = true)
  public static int exp(Vm vm, int x) {
    return Numbers.flonum(vm, Math.exp(HugeReals.clamped(vm, x)));
  }

  @Builtin(name = "log", args = "x", help = "The natural logarithm.", pure = true)
  public static int log(Vm vm, int x) {
    return Numbers.flonum(
        vm,
        HugeReals.isHuge(vm, x)
            ? HugeReals.log(Numbers.integer(vm, x))
            : Math.log(Numbers.real(vm, x)));
  }

  @Builtin(name = "log10", args = "x", help = "The logarithm to base 10.", pure = true)
  public static int log10(Vm vm, int x) {
    return Numbers.flonum(
        vm,
        HugeReals.isHuge(vm, x)
            ? HugeReals.log10(Numbers.integer(vm, x))
            : Math.log10(Numbers.real(vm, x)));
  }

  @Builtin(name = "sin", args = "x", help = "The sine of x radians.", pure = true)
  public static int sin(Vm vm, int x) {
    return Numbers.flonum(vm, Math.sin(Numbers.real(vm, x)));
  }

  @Builtin(name = "cos", args = "x", help = "The cosine of x radians.", pure = true)
  public static int cos(Vm vm, int x) {
    return Numbers.flonum(vm, Math.cos(Numbers.real(vm, x)));
  }

  @Builtin(name = "tan", args = "x", help = "The tangent of x radians.", pure = true)
  public static int tan(Vm vm, int x) {
    return Numbers.flonum(vm, Math.tan(Numbers.real(vm, x)));
  }

  @Builtin(name = "arcsin", args = "x", help = "The angle whose sine is x.", pure = true)
  public static int arcsin(Vm vm, int x) {
    return Numbers.flonum(vm, Math.asin(Numbers.real(vm, x)));
  }

  @Builtin(name = "arccos", args = "x", help = "The angle whose cosine is x.", pure = true)
  public static int arccos(Vm vm, int x) {
    return Numbers.flonum(vm, Math.acos(Numbers.real(vm, x)));
  }

  @Builtin(name = "arctan", args = "x", help = "The angle whose tangent is x.", pure = true)
  public static int arctan(Vm vm, int x) {
    return Numbers.flonum(vm, Math.atan(HugeReals.clamped(vm, x)));
  }
}
