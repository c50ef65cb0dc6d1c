package utilisp.core.compile.ir;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Word;

/**
 * Forward analysis: what is certain before each instruction. That decides many tests, and with them
 * which code can be reached. Above all it finds the fixnums, which need no saving across calls.
 */
public final class Flow {
  /** No Lisp code has run since the code was last seen to be valid. */
  private static final int VALID = 0;

  /** The frame's first two cells have been written. */
  private static final int FRAMED = 1;

  /** Then two facts for each register: it holds a fixnum; it holds a cons. */
  private static final int FIRST_REGISTER = 2;

  public static final int NOWHERE = -1;

  private final List<Instruction> code;
  private final Map<Label, Integer> places = new HashMap<>();

  /** Null where the code cannot be reached. */
  private final @Nullable BitSet[] facts;

  private final BitSet pending = new BitSet();

  public Flow(Procedure procedure) {
    code = procedure.code();
    facts = new BitSet[code.size() + 1];
    for (int at = 0; at < code.size(); at++) {
      if (code.get(at).op() == Op.LABEL) {
        places.put(code.get(at).target(), at);
      }
    }
    reach(0, with(new BitSet(), VALID));
    for (int at = 0; at >= 0; at = pending.nextSetBit(0)) {
      pending.clear(at);
      step(at);
    }
  }

  public boolean isReachable(int at) {
    return facts[at] != null;
  }

  /** Whether the function can end by returning a value or by a throw of its own. */
  public boolean canReturn() {
    for (int at = 0; at < code.size(); at++) {
      if (isReachable(at) && code.get(at).op() == Op.RETURN && returnsValue(at)) {
        return true;
      }
    }
    return code.stream().anyMatch(instruction -> instruction.op() == Op.THROW_TO);
  }

  private boolean returnsValue(int at) {
    return !Operand.isSameConstant(code.get(at).operands().get(0), Operand.SIGNAL);
  }

  public boolean isFramed(int at) {
    return before(at).get(FRAMED);
  }

  public boolean isFixnum(int at, int register) {
    return before(at).get(fixnumFact(register));
  }

  /** Whether control can go on to the next instruction. */
  public boolean fallsThrough(int at) {
    Instruction instruction = code.get(at);
    return switch (instruction.op().shape) {
      case CONTROL -> instruction.op() == Op.LABEL;
      case TEST -> !isCertain(at, instruction.flag());
      case FAIL -> false;
      case COMPUTE, FIXNUM, CALL -> true;
    };
  }

  /** Where else control can go from here, or {@link #NOWHERE}. */
  public int jumpTarget(int at) {
    Instruction instruction = code.get(at);
    boolean never =
        instruction.target() == null
            || instruction.op() == Op.LABEL
            || (instruction.op().shape == Op.Shape.TEST && isCertain(at, !instruction.flag()));
    return never ? NOWHERE : Objects.requireNonNull(places.get(instruction.target()));
  }

  private void step(int at) {
    Instruction instruction = code.get(at);
    BitSet after = (BitSet) before(at).clone();
    if (instruction.op().usesStack()) {
      after.set(FRAMED, after.get(FRAMED) || !instruction.op().framesItself());
      after.set(VALID, after.get(VALID) && !instruction.flag());
    }
    if (jumpTarget(at) != NOWHERE) {
      BitSet there = learn(instruction, instruction.flag(), after);
      there.set(VALID, there.get(VALID) && !instruction.op().usesStack());
      reach(jumpTarget(at), there);
    }
    if (fallsThrough(at)) {
      after = learn(instruction, !instruction.flag(), after);
      if (instruction.result() != Instruction.NO_RESULT) {
        Operand source = instruction.op() == Op.MOVE ? instruction.operands().get(0) : null;
        boolean fixnum =
            source == null ? instruction.op().shape == Op.Shape.FIXNUM : fixnum(at, source);
        after.set(fixnumFact(instruction.result()), fixnum);
        after.set(
            consFact(instruction.result()),
            source == null ? instruction.op() == Op.CONS : cons(at, source));
      }
      reach(at + 1, after);
    }
  }

  /** A copy of the facts, with what the outcome of a test adds to them. */
  private static BitSet learn(Instruction test, boolean outcome, BitSet known) {
    BitSet more = (BitSet) known.clone();
    if (outcome && test.op() == Op.IS_VALID) {
      more.set(VALID);
    } else if (outcome
        && (test.op() == Op.IS_FIXNUM || test.op() == Op.IS_CONS)
        && test.operands().get(0) instanceof Operand.Register register) {
      more.set(
          test.op() == Op.IS_CONS ? consFact(register.number()) : fixnumFact(register.number()));
    }
    return more;
  }

  /** Whether a test is sure to have this outcome. */
  private boolean isCertain(int at, boolean outcome) {
    Instruction test = code.get(at);
    List<Operand> operands = test.operands();
    return switch (test.op()) {
      case IS_VALID -> outcome && before(at).get(VALID);
      case IS_FIXNUM -> isCertainType(at, operands.get(0), fixnum(at, operands.get(0)), outcome);
      case IS_CONS -> isCertainType(at, operands.get(0), cons(at, operands.get(0)), outcome);
      case EQ ->
          isConstant(operands.get(0))
              && isConstant(operands.get(1))
              && Operand.isSameConstant(operands.get(0), operands.get(1)) == outcome;
      default -> false;
    };
  }

  private boolean isCertainType(int at, Operand x, boolean hasType, boolean outcome) {
    return hasType == outcome && (isConstant(x) || fixnum(at, x) || cons(at, x));
  }

  private static boolean isConstant(Operand x) {
    return !(x instanceof Operand.Register);
  }

  private boolean fixnum(int at, Operand x) {
    return x instanceof Operand.Register register
        ? isFixnum(at, register.number())
        : x instanceof Operand.Immediate immediate && Word.isFixnum(immediate.bits());
  }

  private boolean cons(int at, Operand x) {
    return x instanceof Operand.Register register
        ? before(at).get(consFact(register.number()))
        : x instanceof Operand.Quote quote && quote.datum().isCons();
  }

  private void reach(int at, BitSet known) {
    BitSet old = facts[at];
    if (old != null) {
      known.and(old);
    }
    if (!known.equals(old)) {
      facts[at] = known;
      pending.set(at);
    }
  }

  private BitSet before(int at) {
    return Objects.requireNonNull(facts[at]);
  }

  private static BitSet with(BitSet known, int fact) {
    known.set(fact);
    return known;
  }

  private static int fixnumFact(int register) {
    return FIRST_REGISTER + 2 * register;
  }

  private static int consFact(int register) {
    return fixnumFact(register) + 1;
  }
}
