package utilisp.gc.collector.plugin;

/** A plug-in has used the heap in a way that its interface forbids. */
final class BrokenRule extends RuntimeException {
  private static final long serialVersionUID = 1;

  BrokenRule(String problem) {
    super(problem);
  }
}
