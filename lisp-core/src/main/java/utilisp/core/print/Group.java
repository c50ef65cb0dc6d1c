package utilisp.core.print;

import utilisp.gc.Word;

/**
 * A value that is written as an opening text, items and a closing text; and a cursor over the
 * items. This class itself has none. It holds bare words, so nothing may allocate while it lives.
 */
class Group {
  /** How an item is to be understood, which matters only for writing backquotes. */
  enum Context {
    DATA,
    CODE,
    /** A form whose value is a part of the template that is being written. */
    TEMPLATE
  }

  /** The {@link #key} of an item that has none. */
  static final int NO_KEY = Word.UNBOUND;

  final String open;
  final String close;
  final Context context;

  /** Set by {@link #next}: the item, the key that it is the value of, and whether it is a tail. */
  int item;

  int key = NO_KEY;
  boolean isTail;

  Group(String open, String close, Context context) {
    this.open = open;
    this.close = close;
    this.context = context;
  }

  static Group text(String text) {
    return new Group(text, "", Context.DATA);
  }

  /** Whether the group only marks its one item, as a quote does, and so is no level of its own. */
  final boolean isPrefix() {
    return close.isEmpty();
  }

  /** Whether an element is left; a dotted tail is none. */
  boolean hasElement() {
    return false;
  }

  /** Moves to the next item, if there is one. */
  boolean next() {
    return false;
  }
}
