package utilisp.api;

/** A symbol as Java data. Given to a Lisp, it means the interned symbol of this name. */
public record Symbol(String name) {
  @Override
  public String toString() {
    return name;
  }
}
