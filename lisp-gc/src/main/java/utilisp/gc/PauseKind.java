package utilisp.gc;

/** How much of a collection one pause does. */
public enum PauseKind {
  FULL,
  /** A collection of the young objects only. */
  SCAVENGE,
  /** A bounded part of an incremental cycle. */
  STEP
}
