package utilisp.core.report;

/** Receives the reports that no break loop takes up. It may not use the Lisp. */
@FunctionalInterface
public interface Sink {
  void report(Problem problem);

  /** Asked once before each error's report, since a hint may take a search through all names. */
  default boolean wantsHint() {
    return true;
  }

  /** For an error that has a handler, with the word that was that handler's first argument. */
  default void report(Problem problem, int culprit) {
    report(problem);
  }
}
