package utilisp.gc;

import java.util.Locale;

/**
 * The type of a value. A <em>payload</em> is what follows an object's header; a <em>slot</em> is a
 * cell that holds a word, as opposed to raw bits. {@link Format} has the offsets.
 */
public enum Kind {
  FIXNUM,
  SYMBOL,
  CONS,
  /** Two raw words. */
  FLONUM,
  /** A raw byte count, then the limbs. */
  BIGNUM,
  /** A raw byte count, then the bytes. */
  STRING,
  /** Laid out by each heap in its own way, as are references. */
  VECTOR,
  REFERENCE,
  /** A slot and a raw word. */
  STREAM,
  /** A slot, raw words, then the slots of the quote vector. */
  CODE,
  /** A hidden-class object: its layout says which cells are slots. */
  OBJECT,
  /** A meta-object; all slots. */
  LAYOUT,
  /** A meta-object; all slots. */
  PROPERTY_MAP,
  /** All slots. Storage behind objects and tables, which programs never hold. */
  ARRAY,
  /** All slots. */
  TABLE,
  /** All slots, some of them weak. */
  WEAK_CONS,
  /** All slots, some of them weak. */
  EPHEMERON;

  private static final Kind[] BY_ORDINAL = values();

  public static Kind ofOrdinal(int ordinal) {
    return BY_ORDINAL[ordinal];
  }

  /** Whether collectors read objects of this kind to find the slots of others. */
  public boolean isMeta() {
    return this == LAYOUT || this == PROPERTY_MAP;
  }

  /** The name shown to users. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
