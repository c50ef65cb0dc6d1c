package utilisp.core.eval;

/** Sees every call of a lambda expression that is not hot. No hot code starts meanwhile. */
public interface CallWatcher {
  /**
   * Returns the lambda expression to run for a call by this name: the given one, or a stand-in. It
   * may allocate.
   */
  int calling(int name, int lambda);
}
