package utilisp.core.compile.ir;

import java.util.List;

/**
 * The intermediate code of one function. Its first {@link #REGISTER_ARGUMENTS} arguments arrive in
 * the registers from 0 on, as {@code Word.ABSENT} if they were left out.
 */
public record Procedure(
    List<Instruction> code, int registers, int minArgs, int maxArgs, Mode mode) {

  /** With the receiver and the stack top, as many as HotSpot passes in machine registers. */
  public static final int REGISTER_ARGUMENTS = 4;

  /** Whether it has an open call that it leaves to the interpreter. */
  public boolean givesUp() {
    for (int at = 0; at < code.size(); at++) {
      // After a closed call, the capture follows the test of whether one is under way.
      if (code.get(at).op() == Op.CAPTURE
          && ((Operand.Held) code.get(at).operands().get(0)).object() == DeoptCause.OPEN_CALL
          && (at == 0 || code.get(at - 1).op() != Op.IS_DEOPTIMIZING)) {
        return true;
      }
    }
    return false;
  }

  public int registerArguments() {
    return Math.min(maxArgs, REGISTER_ARGUMENTS);
  }
}
