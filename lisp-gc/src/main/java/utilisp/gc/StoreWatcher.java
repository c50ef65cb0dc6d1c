package utilisp.gc;

/** Hears of the stores that can change what a program's text means. It may not allocate. */
public interface StoreWatcher {
  /** Called before the car or the cdr of {@code cons} is overwritten. */
  void consChanging(int cons);

  /** Called before the definition of {@code symbol} is overwritten. */
  void definitionChanging(int symbol);
}
