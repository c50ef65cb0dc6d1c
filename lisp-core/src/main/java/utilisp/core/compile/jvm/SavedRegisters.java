package utilisp.core.compile.jvm;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import utilisp.core.compile.ir.Flow;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Liveness;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Procedure;

/**
 * Spares the saves and reloads around calls. A register that still lies in its cell from an earlier
 * call is not saved again, and one that nothing reads before the next call is not reloaded. So a
 * variable that is kept only for deoptimizing costs one store.
 */
final class SavedRegisters {
  /** The offset of the frame's code piece, which is no register's. */
  static final int NO_CELL = 0;

  private final List<Instruction> code;
  private final Flow flow;
  private final Liveness liveness;
  private final FrameLayout frame;

  /** Before each instruction, the cell that is sure to hold each register. Arrays are shared. */
  private final int[][] cells;

  /** Before each instruction, the registers whose JVM locals may be read. */
  private final BitSet[] needed;

  SavedRegisters(Procedure procedure, Flow flow, Liveness liveness, FrameLayout frame) {
    this.code = procedure.code();
    this.flow = flow;
    this.liveness = liveness;
    this.frame = frame;
    cells = new int[code.size() + 1][];
    needed = new BitSet[code.size() + 1];
    findCells(procedure.registers());
    findNeeds();
  }

  int cellOf(int at, int register) {
    return cells[at][register];
  }

  boolean mustReload(int at, int register) {
    return flow.fallsThrough(at) && needed[at + 1].get(register);
  }

  private void findCells(int registers) {
    int[] none = new int[registers];
    BitSet pending = new BitSet();
    cells[0] = none;
    for (int at = 0; at >= 0; at = pending.nextSetBit(0)) {
      pending.clear(at);
      Instruction instruction = code.get(at);
      int[] after = instruction.op().takesCells() ? none : cells[at];
      if (flow.jumpTarget(at) != Flow.NOWHERE) {
        reach(flow.jumpTarget(at), instruction.op().usesStack() ? none : after, pending);
      }
      int result = instruction.result();
      if (instruction.op().usesStack()) {
        after = new int[registers];
        int[] saved = frame.saved(at);
        for (int i = 0; i < saved.length; i++) {
          after[saved[i]] = frame.cell(instruction.depth()) + i;
        }
      } else if (result != Instruction.NO_RESULT && after[result] != NO_CELL) {
        after = after.clone();
        after[result] = NO_CELL;
      }
      if (flow.fallsThrough(at)) {
        reach(at + 1, after, pending);
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // The old array is copied at its first change.
  private void reach(int at, int[] known, BitSet pending) {
    int[] old = cells[at];
    int[] common = old == null ? known : old;
    for (int register = 0; old != null && register < old.length; register++) {
      if (old[register] != NO_CELL && old[register] != known[register]) {
        common = common == old ? old.clone() : common;
        common[register] = NO_CELL;
      }
    }
    if (common != old) {
      cells[at] = common;
      pending.set(at);
    }
  }

  private void findNeeds() {
    Arrays.fill(needed, new BitSet());
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int at = code.size() - 1; at >= 0; at--) {
        if (flow.isReachable(at)) {
          BitSet now = neededBefore(at);
          changed |= !now.equals(needed[at]);
          needed[at] = now;
        }
      }
    }
  }

  private BitSet neededBefore(int at) {
    Instruction instruction = code.get(at);
    BitSet locals = flow.fallsThrough(at) ? (BitSet) needed[at + 1].clone() : new BitSet();
    if (instruction.result() != Instruction.NO_RESULT) {
      locals.clear(instruction.result());
    }
    if (flow.jumpTarget(at) != Flow.NOWHERE) {
      locals.or(needed[flow.jumpTarget(at)]);
    }
    int[] saved = frame.saved(at);
    for (int i = 0; i < saved.length; i++) {
      locals.set(saved[i], cellOf(at, saved[i]) != frame.cell(instruction.depth()) + i);
    }
    for (Operand operand : liveness.isDead(at) ? List.<Operand>of() : instruction.operands()) {
      if (operand instanceof Register register && !isCapturedFromCell(at, register)) {
        locals.set(register.number());
      }
    }
    return locals;
  }

  boolean isCapturedFromCell(int at, Register register) {
    return code.get(at).op() == Op.CAPTURE
        && !register.unboxed()
        && cellOf(at, register.number()) != NO_CELL;
  }
}
