package utilisp.core.source;

/** Hears of all that is read as a program's text. No method may allocate in the heap. */
public interface ReadListener {
  /** Any object: atoms, quoted data and templates too. The parts come before the whole. */
  default void objectRead(int object, Span span) {}

  /** A top-level form, before it is evaluated. */
  default void topLevelFormRead(int form, Span span) {}
}
