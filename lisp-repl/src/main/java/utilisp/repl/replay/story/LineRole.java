package utilisp.repl.replay.story;

/** What a line of a collector does, as a {@link Clause} declares it. */
enum LineRole {
  /** Writes an ordinary value, pointer or header. */
  VALUE,
  /** Sets or clears some bits, and leaves the word's meaning. */
  BITS,
  /** Puts a word that was just read into another's place, with its meaning. */
  DISPLACE,
  /** Copies a word of an object to where the object is going. */
  MOVE,
  /** Turns a pointer round. */
  REVERSE,
  /** Writes a link of a chain of threaded cells. */
  LINK,
  /** Writes an object's new address, in the form of a pointer. */
  FORWARD,
  /** The same, as a bare address. */
  ADDRESS,
  /** Makes a key lead to the ephemerons that wait for it. */
  WAIT,
  /** Writes a short cut over garbage. */
  BRIDGE,
  /** Writes a word of a free chunk; two variables may give the chunk's start and end. */
  FREE,
  /** Writes bits that the clause's label names. */
  RAW,
  /** Overwrites space that nothing uses. A run of such writes is one step. */
  ERASE,

  /** In a plug-in: gives the sentence for what the line has its heap write. */
  SAY,

  // The rest need no write: they take effect when the line is reached.

  /** Only says its sentence. */
  NOTE,
  /** A note, whose two variables are the words in a line of the heap and the lines in a block. */
  BLOCKS,
  /** The object at the first variable begins to move to the second. */
  SLIDE,
  /** What lies between two variables is freed; if nothing does, nothing is said. */
  RELEASE,
  /** An item joins the list that the label names. */
  ADD,
  REMOVE,
  CLEAR;

  boolean needsWrite() {
    return compareTo(NOTE) < 0;
  }
}
