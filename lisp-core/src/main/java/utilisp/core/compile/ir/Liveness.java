package utilisp.core.compile.ir;

import java.util.BitSet;
import java.util.List;

/** Backward analysis: the registers that may still be read. */
public final class Liveness {
  private final List<Instruction> code;
  private final Flow flow;
  private final BitSet[] live;

  public Liveness(Procedure procedure, Flow flow) {
    this.code = procedure.code();
    this.flow = flow;
    this.live = new BitSet[code.size() + 1];
    for (int at = 0; at < live.length; at++) {
      live[at] = new BitSet();
    }
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int at = code.size() - 1; at >= 0; at--) {
        if (flow.isReachable(at)) {
          BitSet now = compute(at);
          changed |= !now.equals(live[at]);
          live[at] = now;
        }
      }
    }
  }

  /** A copy of the set that is live before an instruction. */
  public BitSet before(int at) {
    return (BitSet) live[at].clone();
  }

  /** The registers whose values must outlast an instruction. */
  public BitSet across(int at) {
    BitSet across = flow.fallsThrough(at) ? before(at + 1) : new BitSet();
    if (code.get(at).result() != Instruction.NO_RESULT) {
      across.clear(code.get(at).result());
    }
    if (flow.jumpTarget(at) != Flow.NOWHERE) {
      across.or(live[flow.jumpTarget(at)]);
    }
    return across;
  }

  /** Whether an instruction does nothing that matters. */
  public boolean isDead(int at) {
    Instruction instruction = code.get(at);
    return instruction.op() == Op.MOVE && !live[at + 1].get(instruction.result());
  }

  private BitSet compute(int at) {
    BitSet before = across(at);
    if (!isDead(at)) {
      for (Operand operand : code.get(at).operands()) {
        if (operand instanceof Operand.Register register) {
          before.set(register.number());
        }
      }
    }
    return before;
  }
}
