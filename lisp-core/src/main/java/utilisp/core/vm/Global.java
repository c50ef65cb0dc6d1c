package utilisp.core.vm;

/**
 * Root cells for Lisp data that no variable shows, read with {@link Vm#global}. All start as {@code
 * nil}. An image saves them by name, so whatever must outlive a process belongs here.
 */
public enum Global {
  /** The table of interned symbols, whatever a program does to the variables that show it. */
  STANDARD_OBVECTOR,
  /** A fixnum: how many symbols have been entered in the standard table. */
  SYMBOL_COUNT,
  /** The uninterned symbols by which the reader marks the unquoted parts of a template. */
  COMMA,
  COMMA_AT,
  /** Pairs of a name and what {@code compile} replaced. */
  UNCOMPILED_DEFINITIONS,
  GENSYM_PREFIX,
  GENSYM_COUNTER,
  /** The state of {@code rand}. Like the counter above, it reads as zero while it is nil. */
  RANDOM_STATE,
  /** The private symbols of the part of the system that is written in Lisp. */
  LIBRARY_OBVECTOR,
  /** The names, as strings, of the libraries that {@code require} has loaded. */
  REQUIRED,
  /** What {@code push-toplevel} has saved. */
  SAVED_TOPLEVELS
}
