package utilisp.core.compile.jvm;

import java.util.BitSet;
import java.util.List;
import utilisp.core.compile.ir.Flow;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Liveness;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.run.Machine;

/**
 * Where a function's words lie in the root stack.
 *
 * <pre>
 * base: code piece, FRAME, site | homes | bindings and targets | saved registers | callee
 * </pre>
 *
 * A register is a JVM local, saved around each call that it outlives unless it surely holds no
 * pointer. A register with a <em>home</em> lives there instead: one that an exit's handler needs,
 * since an exception passes no code that could reload it.
 */
final class FrameLayout {
  private static final int NO_HOME = -1;
  private static final int[] NONE = {};

  private final Liveness liveness;
  private final int[] homes;
  private final BitSet homed = new BitSet();
  private final int[][] saved;
  private final int firstCell;
  private final int words;

  FrameLayout(Procedure procedure, Flow flow, Liveness liveness) {
    this.liveness = liveness;
    List<Instruction> code = procedure.code();
    int deepest = 0;
    for (int at = 0; at < code.size(); at++) {
      deepest = Math.max(deepest, code.get(at).depth());
      if (flow.isReachable(at)
          && code.get(at).op().usesStack()
          && flow.jumpTarget(at) != Flow.NOWHERE) {
        homed.or(liveness.before(flow.jumpTarget(at)));
      }
    }
    homes = new int[procedure.registers()];
    int next = Machine.HEADER_WORDS;
    for (int register = 0; register < homes.length; register++) {
      homes[register] = homed.get(register) ? next++ : NO_HOME;
    }
    firstCell = next;
    words = cell(deepest) + homes.length;
    saved = new int[code.size()][];
    for (int at = 0; at < code.size(); at++) {
      saved[at] = flow.isReachable(at) && code.get(at).op().usesStack() ? toSave(flow, at) : NONE;
    }
  }

  private int[] toSave(Flow flow, int at) {
    BitSet registers = liveness.across(at);
    registers.andNot(homed);
    for (int r = registers.nextSetBit(0); r >= 0; r = registers.nextSetBit(r + 1)) {
      registers.set(r, !flow.isFixnum(at, r) && !flow.isUnboxedFlonum(at, r));
    }
    return members(registers);
  }

  /** At least as many cells as the function ever uses. */
  int words() {
    return words;
  }

  boolean hasHome(int register) {
    return homes[register] != NO_HOME;
  }

  int home(int register) {
    return homes[register];
  }

  /** The offset from the base of the cell at this depth among the bindings and targets. */
  int cell(int depth) {
    return firstCell + depth;
  }

  /** The registers that lie above the bindings and targets during a call, in order. */
  int[] saved(int at) {
    return saved[at];
  }

  /** The registers that are live before an instruction. */
  int[] live(int at) {
    return members(liveness.before(at));
  }

  private static int[] members(BitSet set) {
    int[] members = new int[set.cardinality()];
    for (int i = 0, r = set.nextSetBit(0); r >= 0; r = set.nextSetBit(r + 1)) {
      members[i++] = r;
    }
    return members;
  }
}
