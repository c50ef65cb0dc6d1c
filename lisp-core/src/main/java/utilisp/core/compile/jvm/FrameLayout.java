package utilisp.core.compile.jvm;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import utilisp.core.compile.ir.Flow;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Liveness;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.vm.CallStack;

/**
 * Where a function's words lie in the root stack.
 *
 * <pre>
 * base: code piece, FRAME | homes | bindings and targets | registers saved for one call | callee
 * </pre>
 *
 * A register is a JVM local, saved around each call that it outlives unless it is a known fixnum. A
 * register with a <em>home</em> lives there instead: one that an exit's handler needs, since an
 * exception passes no code that could reload it, and one that outlives very many calls.
 */
final class FrameLayout {
  private static final int NO_HOME = -1;

  /** Beyond this many, saving and reloading makes more code than it is worth. */
  private static final int MOST_SAVES = 24;

  private final Flow flow;
  private final Liveness liveness;
  private final int[] homes;
  private final int homeCount;
  private final int words;

  FrameLayout(Procedure procedure, Flow flow, Liveness liveness) {
    this.flow = flow;
    this.liveness = liveness;
    this.homes = new int[procedure.registers()];
    Arrays.fill(homes, NO_HOME);

    List<Instruction> code = procedure.code();
    BitSet homed = new BitSet();
    int[] saves = new int[homes.length];
    int deepest = 0;
    for (int at = 0; at < code.size(); at++) {
      deepest = Math.max(deepest, code.get(at).depth());
      if (flow.isReachable(at) && code.get(at).op().usesStack()) {
        for (int register : saved(at)) {
          homed.set(register, homed.get(register) || ++saves[register] > MOST_SAVES);
        }
        if (flow.jumpTarget(at) != Flow.NOWHERE) {
          homed.or(liveness.before(flow.jumpTarget(at)));
        }
      }
    }
    int count = 0;
    for (int register = homed.nextSetBit(0);
        register >= 0;
        register = homed.nextSetBit(register + 1)) {
      homes[register] = CallStack.FRAME_WORDS + count++;
    }
    homeCount = count;
    words = cell(deepest) + homes.length;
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
    return CallStack.FRAME_WORDS + homeCount + depth;
  }

  /** The registers to save around a call. */
  int[] saved(int at) {
    BitSet saved = inLocals(liveness.across(at));
    for (int register = saved.nextSetBit(0);
        register >= 0;
        register = saved.nextSetBit(register + 1)) {
      saved.set(register, !flow.isFixnum(at, register));
    }
    return saved.stream().toArray();
  }

  /** The JVM locals that are live before an instruction. */
  int[] liveLocals(int at) {
    return inLocals(liveness.before(at)).stream().toArray();
  }

  private BitSet inLocals(BitSet registers) {
    for (int register = 0; register < homes.length; register++) {
      if (hasHome(register)) {
        registers.clear(register);
      }
    }
    return registers;
  }
}
