package utilisp.core.vm;

/**
 * Root cells for Lisp data that no variable shows, read with {@link Vm#global}. All start as {@code
 * nil}. An image saves them by name, so whatever must outlive a process belongs here, and a
 * constant may never be renamed.
 */
public enum Global {
  /** The table of interned symbols, whatever a program does to the variables that show it. */
  STANDARD_OBVECTOR(Type.OBVECTOR),
  /** How many symbols have been entered in the standard table. */
  SYMBOL_COUNT(Type.FIXNUM),
  /** The uninterned symbols by which the reader marks the unquoted parts of a template. */
  COMMA(Type.SYMBOL),
  COMMA_AT(Type.SYMBOL),
  /** Pairs of a name and what {@code compile} replaced. */
  UNCOMPILED_DEFINITIONS(Type.LIST),
  GENSYM_PREFIX(Type.STRING),
  GENSYM_COUNTER(Type.FIXNUM),
  /** The state of {@code rand}. Like the counter above, it reads as zero while it is nil. */
  RANDOM_STATE(Type.FIXNUM),
  /** The private symbols of the part of the system that is written in Lisp. */
  LIBRARY_OBVECTOR(Type.OBVECTOR),
  /** The names, as strings, of the libraries that {@code require} has loaded. */
  REQUIRED(Type.LIST),
  /** What {@code push-toplevel} has saved. */
  SAVED_TOPLEVELS(Type.LIST);

  /** What a cell holds when it is not nil. The value in an image is checked against this. */
  public enum Type {
    FIXNUM,
    LIST,
    OBVECTOR,
    STRING,
    SYMBOL
  }

  public final Type type;

  Global(Type type) {
    this.type = type;
  }
}
