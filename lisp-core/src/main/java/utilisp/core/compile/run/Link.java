package utilisp.core.compile.run;

/** What a call site goes through, so that its callee can be replaced. */
public final class Link {
  public Entry entry;

  public Link(Entry entry) {
    this.entry = entry;
  }
}
