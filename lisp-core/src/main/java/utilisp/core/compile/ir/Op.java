package utilisp.core.compile.ir;

/**
 * The operations. The back end writes out the first few, and the simplest on numbers. Each other is
 * the method with the same name of {@code Machine}, or for those on numbers of {@code
 * UnboxedNumbers}.
 */
public enum Op {
  LABEL(Shape.CONTROL),
  JUMP(Shape.CONTROL),
  RETURN(Shape.CONTROL),
  MOVE(Shape.COMPUTE),
  /** Does nothing, but {@link Boxing} boxes its operands now, while a collection does no harm. */
  NEED_WORDS(Shape.COMPUTE),
  /**
   * Deoptimizes this frame. The operands are a {@link DeoptCause}, a {@link Step}, and all it
   * needs.
   */
  CAPTURE(Shape.COMPUTE),
  EQ(Shape.TEST),
  IS_FIXNUM(Shape.TEST),
  /** Through the link in the first operand. */
  CALL_LINK(Shape.CALL),
  /** Of the function value in the first operand, on as many arguments as the second says. */
  CALL_VALUE(Shape.CALL),
  CALL_SELF(Shape.CALL),
  /**
   * Of a built-in's method; the operands are its number, a {@code BuiltinInfo.Method}, and more.
   * Unless it is open, it gives {@code Word.ABSENT} in hot code in place of an error.
   */
  CALL_STATIC(Shape.CALL),
  /** The same in hot code, for a built-in that neither allocates nor pushes. */
  CALL_LEAF(Shape.COMPUTE),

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
  /** Whether all that this code assumes about the program still holds. */
  IS_VALID(Shape.TEST),
  /** Whether a store has just made some code invalid, perhaps a speculating caller's. */
  IS_DISTURBED(Shape.TEST),
  IS_DEOPTIMIZING(Shape.TEST),
  HAS_WORK_WAITING(Shape.TEST),
  HAS_EXPANDER(Shape.TEST),
  ARRIVES(Shape.TEST),
  IS_JUMP(Shape.TEST),
  /** Stores if it can do so in place, and says whether it could. */
  SETS_PROPERTY(Shape.TEST),
  SETS_FIXED_PROPERTY(Shape.TEST),

  ADD(Shape.FIXNUM),
  SUBTRACT(Shape.FIXNUM),
  MULTIPLY(Shape.FIXNUM),
  DIVIDE(Shape.FIXNUM),
  REMAINDER(Shape.FIXNUM),
  AND(Shape.FIXNUM),
  OR(Shape.FIXNUM),
  XOR(Shape.FIXNUM),
  SHIFT(Shape.FIXNUM),
  LARGER(Shape.FIXNUM),
  SMALLER(Shape.FIXNUM),
  VECTOR_LENGTH(Shape.FIXNUM),
  STRING_LENGTH(Shape.FIXNUM),
  BYTE_AT(Shape.FIXNUM),
  EXITS_MARK(Shape.FIXNUM),

  CAR(Shape.COMPUTE),
  CDR(Shape.COMPUTE),
  SET_CAR(Shape.COMPUTE),
  SET_CDR(Shape.COMPUTE),
  SET_FRESH_CDR(Shape.COMPUTE),
  ELEMENT(Shape.COMPUTE),
  SET_ELEMENT(Shape.COMPUTE),

  PROPERTY(Shape.COMPUTE),
  /** The same where the key is a constant. */
  FIXED_PROPERTY(Shape.COMPUTE),
  /** As those two, for a key that is mostly inherited. */
  METHOD(Shape.COMPUTE),
  FIXED_METHOD(Shape.COMPUTE),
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
  SKIP_GENSYMS(Shape.COMPUTE),
  SET_GENSYM_PREFIX(Shape.COMPUTE),

  CONS(Shape.CALL),
  CALL_BUILTIN(Shape.CALL),
  CALL_BUILTIN_ON_STACK(Shape.CALL),
  CALL_ON_STACK(Shape.CALL),
  APPLY(Shape.CALL),
  JOIN_LISTS(Shape.CALL),

  THROW_TO(Shape.CALL),
  POLL(Shape.CALL),
  INTERPRET(Shape.CALL),
  /** Has the interpreter finish what has been captured. */
  RESUME_CAPTURED(Shape.CALL),

  /** Has a built-in signal the error that it finds in these arguments. */
  FAIL_IN_BUILTIN(Shape.FAIL),
  FAIL_UNBOUND(Shape.FAIL),
  FAIL_TYPE(Shape.FAIL),

  // From here on, an operand may be an unboxed number.

  BOX(Shape.CALL),
  IS_UNBOXED(Shape.TEST),
  IS_FLONUM(Shape.TEST),
  IS_FINITE(Shape.TEST),
  FLONUM_LESS(Shape.TEST),
  FLONUM_EQUAL(Shape.TEST),
  /** Whether the next two can tell the order of these operands. */
  ARE_COMPARABLE(Shape.TEST),
  NUMBER_LESS(Shape.TEST),
  NUMBER_EQUAL(Shape.TEST),
  FLONUM_ADD(Shape.FLONUM),
  FLONUM_SUBTRACT(Shape.FLONUM),
  FLONUM_MULTIPLY(Shape.FLONUM),
  FLONUM_DIVIDE(Shape.FLONUM),
  FLONUM_NEGATE(Shape.FLONUM),
  PLUS(Shape.NUMBER),
  DIFFERENCE(Shape.NUMBER),
  TIMES(Shape.NUMBER),
  QUOTIENT(Shape.NUMBER),
  REST_OF_DIVISION(Shape.NUMBER),
  MINUS(Shape.NUMBER),
  ABS(Shape.NUMBER),
  FIX(Shape.NUMBER),
  TO_FLONUM(Shape.NUMBER),
  SQRT(Shape.NUMBER),
  EXP(Shape.NUMBER),
  LOG(Shape.NUMBER),
  SIN(Shape.NUMBER),
  COS(Shape.NUMBER);

  /** What an operation may do. */
  public enum Shape {
    CONTROL,
    /** Jumps or not. */
    TEST,
    /** Neither collects nor fails. */
    COMPUTE,
    /** The same, and the result is a fixnum. */
    FIXNUM,
    /** The same, and the result is an unboxed flonum. */
    FLONUM,
    /**
     * The same; the result is a number, perhaps unboxed, or {@code Word.ABSENT} for a hard case.
     */
    NUMBER,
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
    return this == CONS || this == BOX;
  }

  /** Whether it calls a Lisp function through an {@code Entry}, or directly. */
  public boolean callsLisp() {
    return this == CALL_LINK || this == CALL_SELF || this == CALL_VALUE || this == APPLY;
  }

  /** Whether it gets the stack top as its first argument. */
  public boolean usesStack() {
    return shape == Shape.CALL || shape == Shape.FAIL;
  }

  /** Whether it writes cells that an earlier call may have saved registers in. */
  public boolean takesCells() {
    return this == BIND || this == STORE || this == ENTER || this == SUSPEND;
  }

  /** Whether each operand is passed as a word and the 64 bits that go with it. */
  public boolean takesUnboxed() {
    return compareTo(BOX) >= 0;
  }

  public boolean givesUnboxed() {
    return shape == Shape.FLONUM || shape == Shape.NUMBER;
  }
}
