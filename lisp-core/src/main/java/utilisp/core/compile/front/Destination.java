package utilisp.core.compile.front;

import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Operand.Register;

/** What becomes of a form's value. */
sealed interface Destination {
  Destination NOWHERE = new Dropped();

  /** Nothing. */
  record Dropped() implements Destination {}

  /**
   * It goes into a register that the form does not read.
   *
   * @param tail whether the function then returns it, with nothing left to undo
   */
  record Into(Register register, boolean tail) implements Destination {
    Into(Register register) {
      this(register, false);
    }
  }

  /** It chooses between two labels, so the form's code never falls through. */
  record Choice(Label yes, Label no) implements Destination {}
}
