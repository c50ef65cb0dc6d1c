package utilisp.core.compile.ir;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of intermediate code.
 *
 * @param result the register that it sets, or {@link #NO_RESULT}
 * @param target a label's own name; where a jump or a test goes; for a call or a failure, the
 *     handler that an exception goes to, if there is one
 * @param flag for a test, the outcome on which it jumps; for a call, whether it is <em>open</em>,
 *     so that it may run any Lisp code
 */
public record Instruction(
    Op op,
    int result,
    List<Operand> operands,
    @Nullable Label target,
    boolean flag,
    Surroundings in) {

  public static final int NO_RESULT = -1;

  /**
   * What encloses an instruction.
   *
   * @param depth the cells that bindings and targets take up in the frame
   * @param handler the target that a call made here gets
   */
  public record Surroundings(int depth, @Nullable Label handler, @Nullable Site site) {}

  public int depth() {
    return in.depth();
  }
}
