package utilisp.core.toplevel;

/** Receives the reports that no break loop takes up. It may not use the Lisp. */
@FunctionalInterface
public interface Sink {
  void report(Problem problem);
}
