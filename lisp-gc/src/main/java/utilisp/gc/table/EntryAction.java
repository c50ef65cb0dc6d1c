package utilisp.gc.table;

/** Receives the entries of a table or the properties of an object. It may not allocate. */
public interface EntryAction {
  void accept(int key, int value);
}
