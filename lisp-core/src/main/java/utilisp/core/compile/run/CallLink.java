package utilisp.core.compile.run;

/** What a call site goes through, so that its callee can be replaced. */
public final class CallLink {
  public Entry entry;

  public CallLink(Entry entry) {
    this.entry = entry;
  }
}
