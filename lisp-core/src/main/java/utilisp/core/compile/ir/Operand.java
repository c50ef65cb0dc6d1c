package utilisp.core.compile.ir;

import utilisp.gc.Word;

/** An input of an {@link Instruction}. Only a register can go stale in a collection. */
public sealed interface Operand {
  Operand NIL = new Immediate(Word.NIL);
  Operand T = new Immediate(Word.T);
  Operand ABSENT = new Immediate(Word.ABSENT);
  Operand SIGNAL = new Immediate(Word.SIGNAL);
  Operand UNBOUND = new Immediate(Word.UNBOUND);

  /**
   * Holds a word. The back end saves it in the root stack across calls.
   *
   * @param unboxed whether it may hold an unboxed number here; only {@link Boxing} knows
   */
  record Register(int number, boolean unboxed) implements Operand {}

  /** A word that never moves, or a plain number. */
  record Immediate(int bits) implements Operand {}

  /** A constant from the quote vector. */
  record Quote(Datum datum) implements Operand {}

  /** The number of a cell of the root stack, counted from the frame's first free one. */
  record Cell(int depth) implements Operand {}

  /** A Java object that the compiled class holds in a constant. */
  record Held(Object object) implements Operand {}

  /** A call site's link, which follows the definition of a symbol. */
  record LinkTo(Datum symbol, int count) implements Operand {}

  /** The inline cache of one property access, or of one look-up of a method. */
  record Cache(boolean ofMethod) implements Operand {}

  static Operand constant(Datum datum) {
    return datum.isImmediate() ? new Immediate(datum.word()) : new Quote(datum);
  }

  /** Not {@code equals}: the first use of a record's costs tens of milliseconds. */
  static boolean isSameConstant(Operand a, Operand b) {
    return a instanceof Quote first
        ? b instanceof Quote second && first.datum() == second.datum()
        : a instanceof Immediate one && b instanceof Immediate other && one.bits() == other.bits();
  }

  static Operand fixnum(int value) {
    return new Immediate(Word.fixnum(value));
  }
}
