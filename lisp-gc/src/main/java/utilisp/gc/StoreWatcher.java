package utilisp.gc;

/** Hears of the stores that can change what a program's text means. It may not allocate. */
public interface StoreWatcher {
  /** Called before the car of {@code cons} is overwritten. */
  default void carChanging(int cons) {}

  /** Called before the cdr of {@code cons} is overwritten. */
  default void cdrChanging(int cons) {}

  /** Called before the definition of {@code symbol} is overwritten. */
  default void definitionChanging(int symbol) {}

  /** Called before {@code symbol} gets another property list. */
  default void plistChanging(int symbol) {}

  /** Called before a string's bytes are overwritten, or a symbol gets another name. */
  default void textChanging(int stringOrSymbol) {}
}
