package utilisp.core.compile.front;

import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.number.Flonums;
import utilisp.core.number.Generic;
import utilisp.core.vm.BuiltinInfo;

/** In-line code for arithmetic on fixnums, and direct calls for other numbers. */
final class NumericIntrinsics {
  private static final Operand ZERO = Operand.fixnum(0);
  private static final Operand ONE = Operand.fixnum(1);

  private final Emitter out;

  NumericIntrinsics(Emitter out) {
    this.out = out;
  }

  boolean translate(BuiltinCall call, Destination to) {
    String name = call.builtin().info().name();
    if (call.count() == 1) {
      return unary(name, call, to);
    }
    if (call.count() < 2 || call.count() > Procedure.REGISTER_ARGUMENTS) {
      return false;
    }
    return fold(name, call, to) || (call.count() == 2 && binary(name, call, to));
  }

  private boolean unary(String name, BuiltinCall call, Destination to) {
    Operand x = call.get(0);
    switch (name) {
      case "1+" -> out.deliver(out.compute(Op.ADD, fixnums(call), ONE), to);
      case "1-" -> out.deliver(out.compute(Op.SUBTRACT, fixnums(call), ONE), to);
      case "-" -> out.deliver(out.compute(Op.SUBTRACT, ZERO, fixnums(call)), to);
      case "0=" -> out.deliverTest(to, true, Op.EQ, fixnums(call), ZERO);
      case "0<" -> out.deliverTest(to, true, Op.LESS, ZERO, fixnums(call));
      case "0>" -> out.deliverTest(to, true, Op.LESS, fixnums(call), ZERO);
      case "add1" -> exact(call, to, Op.SUM_FITS, Op.ADD, ONE);
      case "sub1" -> exact(call, to, Op.DIFFERENCE_FITS, Op.SUBTRACT, ONE);
      case "zerop" -> compare(call, to, Op.EQ, x, ZERO);
      case "plusp" -> compare(call, to, Op.LESS, ZERO, x);
      case "minusp" -> compare(call, to, Op.LESS, x, ZERO);
      case "oddp" -> compare(call, to, Op.IS_ODD, x);
      default -> {
        return false;
      }
    }
    return true;
  }

  private boolean fold(String name, BuiltinCall call, Destination to) {
    Op op =
        switch (name) {
          case "+" -> Op.ADD;
          case "-" -> Op.SUBTRACT;
          case "*" -> Op.MULTIPLY;
          case "/" -> Op.DIVIDE;
          case "\\" -> Op.REMAINDER;
          case "logand" -> Op.AND;
          case "logor" -> Op.OR;
          case "logxor" -> Op.XOR;
          case "logshift" -> Op.SHIFT;
          default -> null;
        };
    if (op == null) {
      return false;
    }
    Operand result = fixnums(call);
    for (int i = 1; i < call.count(); i++) {
      if (op == Op.DIVIDE || op == Op.REMAINDER) {
        out.when(Op.EQ, call::fail, call.get(i), ZERO);
      }
      result = out.compute(op, result, call.get(i));
    }
    out.deliver(result, to);
    return true;
  }

  private boolean binary(String name, BuiltinCall call, Destination to) {
    Operand x = call.get(0);
    Operand y = call.get(1);
    switch (name) {
      case "=", "#", "<>" -> out.deliverTest(to, name.equals("="), Op.EQ, fixnums(call), y);
      case "<", ">=" -> out.deliverTest(to, name.equals("<"), Op.LESS, fixnums(call), y);
      case ">", "<=" -> out.deliverTest(to, name.equals(">"), Op.LESS, y, fixnums(call));
      case "plus" -> exact(call, to, Op.SUM_FITS, Op.ADD, y);
      case "difference" -> exact(call, to, Op.DIFFERENCE_FITS, Op.SUBTRACT, y);
      case "times" -> exact(call, to, Op.PRODUCT_FITS, Op.MULTIPLY, y);
      case "quotient" -> exact(call, to, Op.IS_SAFE_DIVISION, Op.DIVIDE, y);
      case "remainder" -> exact(call, to, Op.IS_SAFE_DIVISION, Op.REMAINDER, y);
      case "lessp" -> compare(call, to, Op.LESS, x, y);
      case "greaterp" -> compare(call, to, Op.LESS, y, x);
      case "+$" -> flonums(call, to, "plus", false);
      case "-$" -> flonums(call, to, "difference", false);
      case "*$" -> flonums(call, to, "times", false);
      case "/$" -> flonums(call, to, "quotient", false);
      case "<$" -> flonums(call, to, "lessp", true);
      case ">$" -> flonums(call, to, "greaterp", true);
      default -> {
        return false;
      }
    }
    return true;
  }

  /** Requires every argument to be a fixnum; returns the first. */
  private Operand fixnums(BuiltinCall call) {
    Label wrong = new Label();
    Label right = new Label();
    testFixnums(call, wrong);
    out.jump(right);
    out.place(wrong);
    call.fail();
    out.place(right);
    return call.get(0);
  }

  private void testFixnums(BuiltinCall call, Label otherwise) {
    for (Operand value : call.values()) {
      out.jumpUnless(Op.IS_FIXNUM, otherwise, value);
    }
  }

  /** Generic arithmetic, in line while all stays a fixnum. */
  private void exact(BuiltinCall call, Destination to, Op fits, Op op, Operand y) {
    Label general = new Label();
    testFixnums(call, general);
    out.jumpUnless(fits, general, call.get(0), y);
    out.deliver(out.compute(op, call.get(0), y), to);
    otherwise(general, call, to, false);
  }

  private void compare(BuiltinCall call, Destination to, Op test, Operand... operands) {
    Label general = new Label();
    testFixnums(call, general);
    out.deliverTest(to, true, test, operands);
    otherwise(general, call, to, true);
  }

  /** {@link Generic} has a two-argument method for each name that reaches here with two. */
  private void otherwise(Label general, BuiltinCall call, Destination to, boolean predicate) {
    Label done = new Label();
    out.jump(done);
    out.place(general);
    String name = call.builtin().info().name();
    out.deliver(call.count() == 1 ? call.call() : direct(call, Generic.class, name, predicate), to);
    out.place(done);
  }

  private void flonums(BuiltinCall call, Destination to, String method, boolean predicate) {
    out.deliver(direct(call, Flonums.class, method, predicate), to);
  }

  private static Operand direct(BuiltinCall call, Class<?> owner, String name, boolean predicate) {
    return call.callMethod(new BuiltinInfo.Method(owner.getName(), name, false, predicate), 2);
  }
}
