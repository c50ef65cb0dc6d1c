package utilisp.core.compile.front;

import java.util.List;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.number.Generic;
import utilisp.core.vm.BuiltinInfo;

/** In-line code for arithmetic. Flonums and integers of up to 64 bits stay unboxed. */
final class NumericIntrinsics {
  private static final Operand ZERO = Operand.fixnum(0);
  private static final Operand ONE = Operand.fixnum(1);

  /** The code of a generic operation: on two fixnums whose result is one, and on other numbers. */
  private record Operation(Op fits, Op onFixnums, Op onNumbers) {}

  private static final Operation PLUS = new Operation(Op.SUM_FITS, Op.ADD, Op.PLUS);
  private static final Operation DIFFERENCE =
      new Operation(Op.DIFFERENCE_FITS, Op.SUBTRACT, Op.DIFFERENCE);
  private static final Operation TIMES = new Operation(Op.PRODUCT_FITS, Op.MULTIPLY, Op.TIMES);
  private static final Operation QUOTIENT =
      new Operation(Op.IS_SAFE_DIVISION, Op.DIVIDE, Op.QUOTIENT);
  private static final Operation REMAINDER =
      new Operation(Op.IS_SAFE_DIVISION, Op.REMAINDER, Op.REST_OF_DIVISION);

  private final Emitter out;

  NumericIntrinsics(Emitter out) {
    this.out = out;
  }

  boolean translate(BuiltinCall call, Destination to) {
    if (call.count() == 1) {
      return unary(call, to);
    }
    if (call.count() < 2 || (call.count() > Procedure.REGISTER_ARGUMENTS && !out.mode.isHot())) {
      return false;
    }
    return fold(call, to) || (call.count() == 2 && binary(call, to));
  }

  private boolean unary(BuiltinCall call, Destination to) {
    Operand x = call.get(0);
    switch (call.name()) {
      case "1+" -> out.deliver(out.compute(Op.ADD, fixnums(call), ONE), to);
      case "1-" -> out.deliver(out.compute(Op.SUBTRACT, fixnums(call), ONE), to);
      case "-" -> out.deliver(out.compute(Op.SUBTRACT, ZERO, fixnums(call)), to);
      case "0=" -> out.deliverTest(to, true, Op.EQ, fixnums(call), ZERO);
      case "0<" -> out.deliverTest(to, true, Op.LESS, ZERO, fixnums(call));
      case "0>" -> out.deliverTest(to, true, Op.LESS, fixnums(call), ZERO);
      case "add1" -> generic(call, to, PLUS, List.of(x, ONE));
      case "sub1" -> generic(call, to, DIFFERENCE, List.of(x, ONE));
      case "zerop" -> compare(call, to, Op.EQ, Op.NUMBER_EQUAL, x, ZERO);
      case "plusp" -> compare(call, to, Op.LESS, Op.NUMBER_LESS, ZERO, x);
      case "minusp" -> compare(call, to, Op.LESS, Op.NUMBER_LESS, x, ZERO);
      case "oddp" -> onFixnums(call, to, () -> out.deliverTest(to, true, Op.IS_ODD, x));
      case "minus" -> function(call, to, Op.MINUS);
      case "abs" -> function(call, to, Op.ABS);
      case "fix" -> function(call, to, Op.FIX);
      case "float" -> function(call, to, Op.TO_FLONUM);
      case "sqrt" -> function(call, to, Op.SQRT);
      case "exp" -> function(call, to, Op.EXP);
      case "log" -> function(call, to, Op.LOG);
      case "sin" -> function(call, to, Op.SIN);
      case "cos" -> function(call, to, Op.COS);
      case "-$" -> out.deliver(out.compute(Op.FLONUM_NEGATE, flonums(call)), to);
      case "1+$" -> generic(call, to, PLUS, List.of(flonums(call), ONE));
      case "1-$" -> generic(call, to, DIFFERENCE, List.of(flonums(call), ONE));
      case "0=$" -> out.deliverTest(to, true, Op.NUMBER_EQUAL, flonums(call), ZERO);
      case "0<$" -> out.deliverTest(to, true, Op.NUMBER_LESS, ZERO, flonums(call));
      case "0>$" -> out.deliverTest(to, true, Op.NUMBER_LESS, flonums(call), ZERO);
      default -> {
        return false;
      }
    }
    return true;
  }

  private boolean fold(BuiltinCall call, Destination to) {
    switch (call.name()) {
      case "+" -> foldFixnums(call, to, Op.ADD);
      case "-" -> foldFixnums(call, to, Op.SUBTRACT);
      case "*" -> foldFixnums(call, to, Op.MULTIPLY);
      case "/" -> foldFixnums(call, to, Op.DIVIDE);
      case "\\" -> foldFixnums(call, to, Op.REMAINDER);
      case "logand" -> foldFixnums(call, to, Op.AND);
      case "logor" -> foldFixnums(call, to, Op.OR);
      case "logxor" -> foldFixnums(call, to, Op.XOR);
      case "logshift" -> foldFixnums(call, to, Op.SHIFT);
      case "max" -> extreme(call, to, Op.LARGER);
      case "min" -> extreme(call, to, Op.SMALLER);
      case "+$" -> foldFlonums(call, to, Op.FLONUM_ADD);
      case "-$" -> foldFlonums(call, to, Op.FLONUM_SUBTRACT);
      case "*$" -> foldFlonums(call, to, Op.FLONUM_MULTIPLY);
      case "/$" -> foldFlonums(call, to, Op.FLONUM_DIVIDE);
      case "plus" -> generic(call, to, PLUS, call.values());
      case "difference" -> generic(call, to, DIFFERENCE, call.values());
      case "times" -> generic(call, to, TIMES, call.values());
      case "<", ">=", ">", "<=" -> order(call, to);
      default -> {
        return false;
      }
    }
    return true;
  }

  private boolean binary(BuiltinCall call, Destination to) {
    String name = call.name();
    Operand x = call.get(0);
    Operand y = call.get(1);
    switch (name) {
      case "=", "#", "<>" -> out.deliverTest(to, name.equals("="), Op.EQ, fixnums(call), y);
      case "quotient" -> generic(call, to, QUOTIENT, call.values());
      case "remainder" -> generic(call, to, REMAINDER, call.values());
      case "lessp" -> compare(call, to, Op.LESS, Op.NUMBER_LESS, x, y);
      case "greaterp" -> compare(call, to, Op.LESS, Op.NUMBER_LESS, y, x);
      case "=$", "#$", "<>$" ->
          out.deliverTest(to, name.equals("=$"), Op.FLONUM_EQUAL, flonums(call), y);
      case "<$", ">=$" -> out.deliverTest(to, name.equals("<$"), Op.FLONUM_LESS, flonums(call), y);
      case ">$", "<=$" -> out.deliverTest(to, name.equals(">$"), Op.FLONUM_LESS, y, flonums(call));
      default -> {
        return false;
      }
    }
    return true;
  }

  private void foldFixnums(BuiltinCall call, Destination to, Op op) {
    Operand result = fixnums(call);
    for (int i = 1; i < call.count(); i++) {
      if (op == Op.DIVIDE || op == Op.REMAINDER) {
        out.when(Op.EQ, call::fail, call.get(i), ZERO);
      }
      result = out.compute(op, result, call.get(i));
    }
    out.deliver(result, to);
  }

  /** An overflow or a division by zero leaves a result that is not finite, whatever follows it. */
  private void foldFlonums(BuiltinCall call, Destination to, Op op) {
    Operand result = flonums(call);
    for (int i = 1; i < call.count(); i++) {
      result = out.compute(op, result, call.get(i));
    }
    call.require(Op.IS_FINITE, result);
    out.deliver(result, to);
  }

  private void order(BuiltinCall call, Destination to) {
    boolean strict = call.name().length() == 1;
    boolean leftIsLess = call.name().equals("<") || call.name().equals(">=");
    fixnums(call);
    out.deliverTruth(
        to,
        (yes, no) -> {
          for (int i = 1; i < call.count(); i++) {
            Operand[] pair = {call.get(leftIsLess ? i - 1 : i), call.get(leftIsLess ? i : i - 1)};
            if (strict) {
              out.jumpUnless(Op.LESS, no, pair);
            } else {
              out.jumpIf(Op.LESS, no, pair);
            }
          }
          out.jump(yes);
        });
  }

  private Operand fixnums(BuiltinCall call) {
    return requireAll(call, Op.IS_FIXNUM);
  }

  private Operand flonums(BuiltinCall call) {
    return requireAll(call, Op.IS_FLONUM);
  }

  /** Requires every argument to pass a test; returns the first. */
  private Operand requireAll(BuiltinCall call, Op test) {
    Label wrong = new Label();
    Label right = new Label();
    testAll(test, call.values(), wrong);
    out.jump(right);
    out.place(wrong);
    call.fail();
    out.place(right);
    return call.get(0);
  }

  private void testAll(Op test, List<Operand> values, Label otherwise) {
    for (Operand value : values) {
      out.jumpUnless(test, otherwise, value);
    }
  }

  /** In-line code for fixnums, and the built-in for all else. */
  private void onFixnums(BuiltinCall call, Destination to, Runnable code) {
    Label general = new Label();
    testAll(Op.IS_FIXNUM, call.values(), general);
    code.run();
    otherwise(general, call, to);
  }

  /** {@code max} or {@code min}. The value is one of the arguments, and the later in a tie. */
  private void extreme(BuiltinCall call, Destination to, Op onFixnums) {
    if (call.count() > 2) {
      onFixnums(call, to, () -> foldFixnums(call, to, onFixnums));
      return;
    }
    Operand x = call.get(0);
    Operand y = call.get(1);
    Register result = out.register();
    Label wide = new Label();
    Label first = new Label();
    Label general = new Label();
    Label done = new Label();
    testAll(Op.IS_FIXNUM, call.values(), wide);
    out.set(result, onFixnums, x, y);
    out.jump(done);
    out.place(wide);
    out.jumpUnless(Op.ARE_COMPARABLE, general, x, y);
    boolean larger = onFixnums == Op.LARGER;
    out.jumpIf(Op.NUMBER_LESS, first, larger ? y : x, larger ? x : y);
    out.move(result, y);
    out.jump(done);
    out.place(first);
    out.move(result, x);
    out.place(done);
    out.deliver(result, to);
    otherwise(general, call, to);
  }

  private void generic(
      BuiltinCall call, Destination to, Operation operation, List<Operand> values) {
    Label general = new Label();
    Operand x = values.get(0);
    for (Operand y : values.subList(1, values.size())) {
      Register result = out.register();
      Label wide = new Label();
      Label done = new Label();
      testAll(Op.IS_FIXNUM, List.of(x, y), wide);
      out.jumpUnless(operation.fits(), wide, x, y);
      out.set(result, operation.onFixnums(), x, y);
      out.jump(done);
      out.place(wide);
      out.set(result, operation.onNumbers(), x, y);
      out.jumpIf(Op.EQ, general, result, Operand.ABSENT);
      out.place(done);
      x = result;
    }
    out.deliver(x, to);
    otherwise(general, call, to);
  }

  private void function(BuiltinCall call, Destination to, Op op) {
    Label general = new Label();
    Register result = out.compute(op, call.get(0));
    out.jumpIf(Op.EQ, general, result, Operand.ABSENT);
    out.deliver(result, to);
    otherwise(general, call, to);
  }

  private void compare(
      BuiltinCall call, Destination to, Op onFixnums, Op onNumbers, Operand... pair) {
    Label wide = new Label();
    Label general = new Label();
    out.deliverTruth(
        to,
        (yes, no) -> {
          testAll(Op.IS_FIXNUM, List.of(pair), wide);
          out.jumpIf(onFixnums, yes, pair);
          out.jump(no);
          out.place(wide);
          out.jumpUnless(Op.ARE_COMPARABLE, general, pair);
          out.jumpIf(onNumbers, yes, pair);
          out.jump(no);
        });
    otherwise(general, call, to);
  }

  /** The built-in itself. {@link Generic} has a method of the same name for most on two numbers. */
  private void otherwise(Label general, BuiltinCall call, Destination to) {
    Label done = new Label();
    out.jump(done);
    out.place(general);
    BuiltinInfo.Method method = call.builtin().info().method();
    boolean direct = call.count() == 2 && !call.name().equals("max") && !call.name().equals("min");
    out.deliver(
        direct
            ? call.callMethod(
                new BuiltinInfo.Method(
                    Generic.class.getName(), call.name(), false, method.returnsBoolean()),
                2)
            : call.call(),
        to);
    out.place(done);
  }
}
