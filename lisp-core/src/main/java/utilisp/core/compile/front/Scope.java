package utilisp.core.compile.front;

import java.util.List;
import java.util.Map;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;

/** One of the things that enclose a form in the text. */
sealed interface Scope {
  /** A variable in a register; {@code binder} is the list that names it. */
  record Lexical(Datum symbol, Register register, Datum binder) implements Scope {}

  /** A variable in its symbol, whose old value lies in the root stack. */
  record Dynamic(Datum symbol, Operand cell) implements Scope {}

  /** A variable's register that stands for a copy, on the bet that it is not assigned here. */
  record Borrowed(Register register, Datum borrower) implements Scope {}

  /** A target that callees can find, and that must be dropped on the way out. */
  record Registered(Operand cell) implements Scope {}

  /** A {@code catch} whose tag is a symbol that a macro has made for it. */
  record FreshTag(Datum symbol) implements Scope {}

  /** A {@code prog} or a {@code loop}, as an exit written inside it sees it. */
  record Block(int kind, Datum items, Register result, Label done, Map<Datum, Label> tags)
      implements Scope {}

  /**
   * The protected form of an {@code unwind-protect}. After {@code compile}, an exit in its text
   * puts its value in {@code outcome}, sets {@code route} and jumps to the cleanup forms; the code
   * of {@code onwards.get(route - 1)} then takes it further.
   */
  record Protected(Register outcome, Register route, Label cleanup, List<Runnable> onwards)
      implements Scope {}
}
