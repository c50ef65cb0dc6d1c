package utilisp.repl.replay.story;

import java.util.Locale;

/** What sort of thing a word holds at some moment of a collection. */
public enum WordForm {
  /** Free space, or what an object left there. */
  EMPTY,
  HEADER,
  /** Bits that are no value. */
  RAW,
  /** A value that is no pointer into the scene. */
  VALUE,
  POINTER,
  /** A pointer that holds the address which its object is yet to move to. */
  UPDATED,
  /** A pointer to where its object was. */
  STALE,
  /** A step of the marker's way back. */
  REVERSED,
  /** A link in a chain of threaded cells. */
  LINK,
  /** A word that is kept in another's place. */
  DISPLACED,
  /** An object's new address. */
  FORWARD,
  /** In a key, the way to the ephemerons that wait for it. */
  WAITING,
  /** A short cut over garbage, for the later passes of one collection. */
  BRIDGE,
  /** The header of a free chunk. */
  FREE;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
