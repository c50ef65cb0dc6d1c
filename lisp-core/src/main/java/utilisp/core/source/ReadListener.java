package utilisp.core.source;

/** Hears of all that is read as a program's text. No method may allocate in the heap. */
public interface ReadListener {
  /** A file or another whole text is about to be read. */
  default void textOpened(SourceText text) {}

  /** Any object: atoms, quoted data and templates too. The parts come before the whole. */
  default void objectRead(int object, Span span) {}

  /** The cons that will hold, in its list, the object just read. Its cdr is not yet final. */
  default void elementRead(int cons, Span span) {}

  /** A top-level form, before it is evaluated. */
  default void topLevelFormRead(int form, Span span) {}
}
