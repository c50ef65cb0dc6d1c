package utilisp.core.compile.run;

import java.util.List;
import utilisp.core.compile.ir.DeoptCause;
import utilisp.core.compile.ir.Step;

/**
 * A place where hot code can be deoptimized: the {@link Step}s in hand there, innermost first, with
 * where each of their words is to be found.
 *
 * @param site the number of the form, as {@link Unit#formAt} takes it
 */
public record Checkpoint(DeoptCause cause, int site, List<Part> parts) {
  public static final int NO_CELL = -1;

  /** One step; {@code cell} is the offset of its binding or target in the frame. */
  public record Part(Step.Kind kind, int cell, List<Source> sources) {}

  /** Where a word is. */
  public record Source(Place place, int number) {
    /** What the number means. */
    enum Place {
      /** The word itself. */
      IMMEDIATE,
      /** An index into the quote vector. */
      QUOTE,
      /** An offset in the frame. */
      CELL,
      /** A position among the registers that the code has handed over. */
      KEPT
    }

    public static Source immediate(int word) {
      return new Source(Place.IMMEDIATE, word);
    }

    public static Source quote(int index) {
      return new Source(Place.QUOTE, index);
    }

    public static Source cell(int offset) {
      return new Source(Place.CELL, offset);
    }

    public static Source kept(int position) {
      return new Source(Place.KEPT, position);
    }
  }
}
