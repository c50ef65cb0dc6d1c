package utilisp.core.compile.ir;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thing that the interpreter would have in hand at some point of hot code: a binding, a target,
 * or a form of which a part has been evaluated. A chain of steps says how to finish the call
 * without the code.
 *
 * @param cell the binding or the target that the code has made in the root stack, if it has
 */
public record Step(
    Kind kind, List<Operand> operands, Operand.@Nullable Cell cell, @Nullable Step outer) {

  /** The comments list the operands. A cursor is the cons whose car is being evaluated. */
  public enum Kind {
    /** Innermost: a form, to be evaluated. */
    EVALUATE,
    /** Innermost: a value that is known. */
    VALUE,
    /** Innermost: a name or {@code nil}, a function, and the arguments to call it on. */
    CALL,
    /** The same for a lambda expression whose hot code is not to be used. */
    INTERPRETED_CALL,
    /** A form in progress, for reports and the debugger. */
    FORM,
    /** A call: its name or else its lambda expression, and how many parameters it has. */
    FRAME,
    /**
     * A variable and its value. With a cell the value is in the symbol, and the operand a dummy.
     */
    BINDING,
    /** The ordinal of a special form that goes on with the cdr of the cursor; the cursor. */
    SEQUENCE,
    /** The value to give once the inner step is done. */
    KEEP,
    /** The test of a {@code cond} clause: the clause's body, and the cursor of the clause. */
    TEST,
    /** The calling form, the callee, the earlier arguments, and the cursor. */
    ARGUMENT,
    /** Of {@code setq}: the earlier variables and values in turn, a variable, and the cursor. */
    ASSIGNMENT,
    /** Of {@code let}: its parts, then as for an assignment. The cursor's car is the binding. */
    LET,
    /**
     * Of {@code lets}, {@code prog} or a default: the ordinal of one of those two special forms,
     * {@code (variables . body)}, the variable with its forms, and its cursor.
     */
    INITIALIZATION,
    /** The variable of a {@code push}. */
    PUSH,
    /**
     * A {@code prog} or a {@code loop}: its kind and items. The inner step gives where to go on.
     */
    BLOCK,
    /** The same for the block that the code took over, and whose target the interpreter holds. */
    TAKEN_BLOCK,
    /** An item of a block: its cursor. */
    STATEMENT,
    /** The tag of a {@code catch}; a dummy, since the cell has it. */
    CATCH,
    /** A {@link Mapper}'s ordinal, function, key, rest of the list, item, result, and last cons. */
    MAPPING
  }
}
