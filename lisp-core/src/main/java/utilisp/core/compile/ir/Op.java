package utilisp.core.compile.ir;

/**
 * The operations. But for the first few, which the back end writes out itself, each is the method
 * of {@code Machine} with the same name.
 */
public enum Op {
  LABEL(Shape.CONTROL),
  JUMP(Shape.CONTROL),
  RETURN(Shape.CONTROL),
  MOVE(Shape.COMPUTE),
  EQ(Shape.TEST),
  IS_FIXNUM(Shape.TEST),
  /** Through the link in the first operand. */
  CALL_LINK(Shape.CALL),
  CALL_SELF(Shape.CALL),
  /**
   * Of a built-in's method; the operands are its number, a {@code BuiltinInfo.Method}, and more.
   */
  CALL_STATIC(Shape.CALL),

  IS_CONS(Shape.TEST),
  IS_SYMBOL(Shape.TEST),
  IS_VECTOR(Shape.TEST),
  IS_STRING(Shape.TEST),
  IS_OBJECT(Shape.TEST),
  IS_ODD(Shape.TEST),
  LESS(Shape.TEST),
  SUM_FITS(Shape.TEST),
  DIFFERENCE_FITS(Shape.TEST),
  PRODUCT_FITS(Shape.TEST),
  IS_SAFE_DIVISION(Shape.TEST),
  IN_VECTOR(Shape.TEST),
  IN_STRING(Shape.TEST),
  /** Whether all that the code assumes about definitions still holds. */
  IS_VALID(Shape.TEST),
  HAS_WORK_WAITING(Shape.TEST),
  ARRIVES(Shape.TEST),
  IS_JUMP(Shape.TEST),

  ADD(Shape.FIXNUM),
  SUBTRACT(Shape.FIXNUM),
  MULTIPLY(Shape.FIXNUM),
  DIVIDE(Shape.FIXNUM),
  REMAINDER(Shape.FIXNUM),
  AND(Shape.FIXNUM),
  OR(Shape.FIXNUM),
  XOR(Shape.FIXNUM),
  SHIFT(Shape.FIXNUM),
  VECTOR_LENGTH(Shape.FIXNUM),
  STRING_LENGTH(Shape.FIXNUM),
  BYTE_AT(Shape.FIXNUM),
  EXITS_MARK(Shape.FIXNUM),

  CAR(Shape.COMPUTE),
  CDR(Shape.COMPUTE),
  SET_FRESH_CDR(Shape.COMPUTE),
  ELEMENT(Shape.COMPUTE),
  SET_ELEMENT(Shape.COMPUTE),
  VALUE(Shape.COMPUTE),
  SET_VALUE(Shape.COMPUTE),
  BIND(Shape.COMPUTE),
  UNBIND(Shape.COMPUTE),
  STORE(Shape.COMPUTE),
  EXTRA_ARGUMENT(Shape.COMPUTE),
  PASS_EXTRA(Shape.COMPUTE),
  ENTER(Shape.COMPUTE),
  LEAVE(Shape.COMPUTE),
  TAKE_VALUE(Shape.COMPUTE),
  END_CATCH(Shape.COMPUTE),
  SUSPEND(Shape.COMPUTE),
  RESUME(Shape.COMPUTE),

  CONS(Shape.CALL),
  CALL_BUILTIN(Shape.CALL),
  CALL_BUILTIN_ON_STACK(Shape.CALL),
  CALL_ON_STACK(Shape.CALL),
  OBJECT_GET(Shape.CALL),
  OBJECT_SET(Shape.CALL),
  THROW_TO(Shape.CALL),
  POLL(Shape.CALL),
  INTERPRET(Shape.CALL),
  INTERPRET_BODY(Shape.CALL),
  INTERPRET_REST(Shape.CALL),

  /** Has a built-in signal the error that it finds in these arguments. */
  FAIL_IN_BUILTIN(Shape.FAIL),
  FAIL_UNBOUND(Shape.FAIL),
  FAIL_TYPE(Shape.FAIL),
  /** Gives up a speculation. */
  RESTART(Shape.FAIL);

  /** What an operation may do. */
  public enum Shape {
    CONTROL,
    /** Jumps or not. */
    TEST,
    /** Neither collects nor fails. */
    COMPUTE,
    /** The same, and the result is a fixnum. */
    FIXNUM,
    /** May collect, and may end in an exit. */
    CALL,
    /** Always ends in an exit. */
    FAIL
  }

  public final Shape shape;

  Op(Shape shape) {
    this.shape = shape;
  }

  /** Whether its method gets the frame's base too, and writes the frame only if it must. */
  public boolean framesItself() {
    return this == CONS || shape == Shape.FAIL;
  }

  /** Whether it gets the stack top as its first argument. */
  public boolean usesStack() {
    return shape == Shape.CALL || shape == Shape.FAIL;
  }
}
