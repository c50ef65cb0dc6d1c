package utilisp.core.compile.ir;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of intermediate code.
 *
 * @param result the register that it sets, or {@link #NO_RESULT}
 * @param target a label's own name; where a jump or a test goes; for a call or a failure, the
 *     handler that an exit goes to, if this frame has one
 * @param flag for a test, the outcome on which it jumps; for a call, whether it may run Lisp code
 *     or change a definition
 * @param depth the cells that bindings and targets take up in the frame at this point
 */
public record Instruction(
    Op op, int result, List<Operand> operands, @Nullable Label target, boolean flag, int depth) {
  public static final int NO_RESULT = -1;
}
