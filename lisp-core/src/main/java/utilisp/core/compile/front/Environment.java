package utilisp.core.compile.front;

import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Mode;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.vm.BuiltinInfo;

/** All that a translation asks about the world outside its forms. Any answer may be a refusal. */
public interface Environment {
  Mode mode();

  /** What a symbol at the head of a form stands for. */
  Meaning meaning(Datum symbol);

  /** The same, for a symbol that is passed as a function argument. */
  default Meaning argumentMeaning(Datum symbol) {
    return meaning(symbol);
  }

  Expansion expand(Datum form, Datum expander);

  /** The value of {@code (function x)}, where that is not written in line. */
  default Datum functionValue(Datum form, Datum x) {
    return x;
  }

  /**
   * Whether code elsewhere needs a variable to be bound in its symbol; {@code binder} is the list
   * that names it.
   */
  boolean isDynamic(Datum binder, Datum variable);

  /** Notes the reading of a variable that the text does not bind. */
  void readsFree(Datum variable);

  /** Notes an assignment to such a variable. */
  default void assignsFree(Datum variable) {}

  /** Whether a call of this function under this name goes to the code being made. */
  boolean isSelf(Datum name, Datum function);

  /** The link for a call. */
  Operand link(Datum name, Datum function, int count);

  /** Whether a call of this function is known to be open. */
  default boolean isOpen(Datum name, Datum function) {
    return !mode().isHot();
  }

  /** Whether calls of function values are to be open. */
  default boolean opensFunctionValues() {
    return !mode().isHot();
  }

  /** Whether to try making a callee's body part of this code. */
  default boolean mayInline(Datum name, Datum function) {
    return false;
  }

  /** Refuses a built-in that the code may not call. */
  default void requirePermit(BuiltinInfo builtin) {}

  /** Whether the interpreter would make this part of a macro expansion anew each time. */
  default boolean isFresh(Datum datum) {
    return false;
  }

  /** Whether the code may bet that it will not have to expand a macro call again. */
  default boolean betsOnExpansions() {
    return false;
  }

  /** Says whether what follows may be no program at all, and so must draw no message. */
  default void setDoubtful(boolean doubtful) {}

  /** Throws if the translation cannot go on without this form. */
  void refused(Datum form, Refusal refusal);
}
