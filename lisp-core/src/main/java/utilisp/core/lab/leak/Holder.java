package utilisp.core.lab.leak;

import java.util.List;
import java.util.function.Supplier;

/**
 * A root as a user thinks of it, such as one variable.
 *
 * @param words what it holds
 * @param leaves objects that belong to it, and whose contents have holders of their own
 */
record Holder(Rank rank, Supplier<String> name, List<Integer> words, List<Integer> leaves) {
  /** An object is put down to a holder of the first rank that reaches it. */
  enum Rank {
    /** The cells of interned symbols, and the bindings that inner ones hide. */
    NAMED,
    FINALIZER,
    /** The working values of calls in progress, which mostly repeat their variables. */
    WORKING,
    /** The roots of the system itself, which mostly repeat the others. */
    SYSTEM,
    /** The variable {@code ?}, which lets go at the next form. */
    LAST_VALUE;

    /** Whether it is worth telling that such a holder has what another has too. */
    boolean countsAsSharer() {
      return this == NAMED || this == FINALIZER;
    }
  }
}
