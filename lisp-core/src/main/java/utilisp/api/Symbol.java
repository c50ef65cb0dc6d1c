package utilisp.api;

import java.util.Objects;

/** A symbol as Java data. Given to a Lisp, it means the interned symbol of this name. */
public record Symbol(String name) {
  public Symbol {
    Objects.requireNonNull(name);
  }

  @Override
  public String toString() {
    return name;
  }
}
