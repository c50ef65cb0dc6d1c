package utilisp.core.check;

/** What a {@link Definition} makes of its name. */
public enum NameRole {
  FUNCTION("function"),
  MACRO("macro"),
  SPECIAL_FORM("special form"),
  /** The definition is computed as the program runs. */
  UNKNOWN_OPERATOR("function or macro"),
  /** It is assigned where nothing around binds it. */
  VARIABLE("variable"),
  LOCAL_VARIABLE("local variable"),
  /** A form such as {@code deftest} has the name, but defines nothing by it. */
  LABEL("definition");

  private final String label;

  NameRole(String label) {
    this.label = label;
  }

  public boolean isOperator() {
    return this == FUNCTION || this == MACRO || this == SPECIAL_FORM || this == UNKNOWN_OPERATOR;
  }

  public String label() {
    return label;
  }
}
