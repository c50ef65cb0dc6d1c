package utilisp.core.compile.ir;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * Forward analysis: what is certain before each instruction. That decides many tests, and with them
 * which code can be reached. Above all it finds the fixnums, which need no saving across calls.
 */
public final class Flow {
  public static final int NOWHERE = -1;

  /** The fact that the frame's header has been written. */
  private static final int FRAMED = 0;

  /** Then each register has a fact for each of these types: that it holds one. */
  private static final List<Kind> TYPES =
      List.of(
          Kind.FIXNUM, Kind.CONS, Kind.SYMBOL, Kind.VECTOR, Kind.STRING, Kind.OBJECT, Kind.FLONUM);

  private static final int FIXNUM = TYPES.indexOf(Kind.FIXNUM);
  private static final int CONS = TYPES.indexOf(Kind.CONS);
  private static final int SYMBOL = TYPES.indexOf(Kind.SYMBOL);
  private static final int VECTOR = TYPES.indexOf(Kind.VECTOR);
  private static final int STRING = TYPES.indexOf(Kind.STRING);
  private static final int OBJECT = TYPES.indexOf(Kind.OBJECT);
  private static final int FLONUM = TYPES.indexOf(Kind.FLONUM);

  /** And one more, which goes with FLONUM: that it is not in the heap. */
  private static final int UNBOXED = TYPES.size();

  private static final int FACTS_PER_REGISTER = UNBOXED + 1;
  private static final int UNKNOWN = -1;
  private static final int OTHER = -2;

  private final List<Instruction> code;
  private final Map<Label, Integer> places = new HashMap<>();

  /** Null where the code cannot be reached. A set is never changed once it is here. */
  private final @Nullable BitSet[] facts;

  private final int[] jumpTargets;
  private final BitSet fallingThrough = new BitSet();
  private final BitSet pending = new BitSet();

  public Flow(Procedure procedure) {
    code = procedure.code();
    facts = new BitSet[code.size() + 1];
    jumpTargets = new int[code.size()];
    for (int at = 0; at < code.size(); at++) {
      if (code.get(at).op() == Op.LABEL) {
        places.put(code.get(at).target(), at);
      }
    }
    reach(0, new BitSet());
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
      Op op = code.get(at).op();
      if (isReachable(at) && (op == Op.THROW_TO || (op == Op.RETURN && returnsValue(at)))) {
        return true;
      }
    }
    return false;
  }

  private boolean returnsValue(int at) {
    return !Operand.isSameConstant(code.get(at).operands().get(0), Operand.SIGNAL);
  }

  public boolean isFramed(int at) {
    return before(at).get(FRAMED);
  }

  public boolean isFixnum(int at, int register) {
    return before(at).get(fact(register, FIXNUM));
  }

  /** Whether a register is known to have a type that is never unboxed. */
  public boolean isSurelyWord(int at, int register) {
    return typeOf(at, register) != UNKNOWN && typeOf(at, register) != FLONUM;
  }

  /** Good only once {@link Boxing} has put the boxes in. */
  public boolean isUnboxedFlonum(int at, int register) {
    return before(at).get(fact(register, UNBOXED));
  }

  private boolean isUnboxedFlonum(int at, Operand x) {
    return x instanceof Register register && isUnboxedFlonum(at, register.number());
  }

  /** Whether control can go on to the next instruction. */
  public boolean fallsThrough(int at) {
    return fallingThrough.get(at);
  }

  /** Where else control can go from here, or {@link #NOWHERE}. */
  public int jumpTarget(int at) {
    return jumpTargets[at];
  }

  private void step(int at) {
    Instruction instruction = code.get(at);
    Op op = instruction.op();
    boolean isTest = op.shape == Op.Shape.TEST;
    BitSet after = before(at);
    if (op.usesStack() && !op.framesItself()) {
      after = with(after, FRAMED);
    }
    boolean jumps =
        instruction.target() != null
            && op != Op.LABEL
            && !(isTest && isCertain(at, !instruction.flag()));
    jumpTargets[at] = jumps ? Objects.requireNonNull(places.get(instruction.target())) : NOWHERE;
    if (jumps) {
      reach(jumpTargets[at], learn(instruction, instruction.flag(), after));
    }
    boolean stops = op == Op.JUMP || op == Op.RETURN || op.shape == Op.Shape.FAIL;
    if (!stops && !(isTest && isCertain(at, instruction.flag()))) {
      fallingThrough.set(at);
      reach(at + 1, define(at, learn(instruction, !instruction.flag(), after)));
    }
  }

  /** The facts, with what is known of the instruction's result. */
  private BitSet define(int at, BitSet known) {
    Instruction instruction = code.get(at);
    int result = instruction.result();
    if (result == Instruction.NO_RESULT) {
      return known;
    }
    Op op = instruction.op();
    boolean arithmetic = op.shape == Op.Shape.FLONUM;
    int type =
        switch (op) {
          case MOVE, BOX -> Math.max(UNKNOWN, typeOf(at, instruction.operands().get(0)));
          case CONS -> CONS;
          default -> arithmetic ? FLONUM : op.shape == Op.Shape.FIXNUM ? FIXNUM : UNKNOWN;
        };
    boolean unboxed =
        arithmetic || (op == Op.MOVE && isUnboxedFlonum(at, instruction.operands().get(0)));
    if (type == typeOf(at, result) && unboxed == isUnboxedFlonum(at, result)) {
      return known;
    }
    BitSet more = (BitSet) known.clone();
    more.clear(fact(result, 0), fact(result + 1, 0));
    if (type != UNKNOWN) {
      more.set(fact(result, type));
    }
    more.set(fact(result, UNBOXED), unboxed);
    return more;
  }

  /** The facts, with what the outcome of a test adds to them. */
  private static BitSet learn(Instruction test, boolean outcome, BitSet known) {
    int type = outcome ? typeTestedBy(test.op()) : UNKNOWN;
    return type != UNKNOWN && test.operands().get(0) instanceof Register register
        ? with(known, fact(register.number(), type))
        : known;
  }

  private static int typeTestedBy(Op op) {
    return switch (op) {
      case IS_FIXNUM -> FIXNUM;
      case IS_CONS -> CONS;
      case IS_SYMBOL -> SYMBOL;
      case IS_VECTOR -> VECTOR;
      case IS_STRING -> STRING;
      case IS_OBJECT -> OBJECT;
      case IS_FLONUM -> FLONUM;
      default -> UNKNOWN;
    };
  }

  /** Whether a test is sure to have this outcome. */
  private boolean isCertain(int at, boolean outcome) {
    Instruction test = code.get(at);
    List<Operand> operands = test.operands();
    if (test.op() == Op.EQ) {
      return !(operands.get(0) instanceof Register || operands.get(1) instanceof Register)
          && Operand.isSameConstant(operands.get(0), operands.get(1)) == outcome;
    }
    if (test.op() == Op.IS_UNBOXED) {
      return outcome && isUnboxedFlonum(at, operands.get(0));
    }
    int wanted = typeTestedBy(test.op());
    int type = wanted == UNKNOWN ? UNKNOWN : typeOf(at, operands.get(0));
    return type != UNKNOWN && (type == wanted) == outcome;
  }

  private int typeOf(int at, Operand x) {
    if (x instanceof Register register) {
      return typeOf(at, register.number());
    }
    if (x instanceof Operand.Quote quote) {
      int type = TYPES.indexOf(quote.datum().kind());
      return type < 0 ? OTHER : type;
    }
    int bits = ((Operand.Immediate) x).bits();
    return Word.isFixnum(bits) ? FIXNUM : Word.isMarker(bits) ? OTHER : SYMBOL;
  }

  private int typeOf(int at, int register) {
    int found = before(at).nextSetBit(fact(register, 0));
    return found >= 0 && found < fact(register + 1, 0) ? found - fact(register, 0) : UNKNOWN;
  }

  private void reach(int at, BitSet known) {
    BitSet old = facts[at];
    if (old != null) {
      known = (BitSet) known.clone();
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
    BitSet more = (BitSet) known.clone();
    more.set(fact);
    return more;
  }

  private static int fact(int register, int type) {
    return FRAMED + 1 + FACTS_PER_REGISTER * register + type;
  }
}
