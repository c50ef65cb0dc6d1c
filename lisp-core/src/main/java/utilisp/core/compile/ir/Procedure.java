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

  public int registerArguments() {
    return Math.min(maxArgs, REGISTER_ARGUMENTS);
  }
}
