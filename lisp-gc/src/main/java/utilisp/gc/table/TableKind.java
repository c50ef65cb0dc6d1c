package utilisp.gc.table;

import java.util.Locale;

/** How a table compares its keys, and whether it keeps them alive. */
public enum TableKind {
  EQUAL,
  EQ,
  /** Compares as {@link #EQ} does; each entry is an ephemeron. */
  WEAK;

  /** The name that programs use. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
