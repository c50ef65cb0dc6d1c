package utilisp.gc;

/** Why a collector ran. */
public enum Cause {
  /** An allocation found no room, or owed an incremental step. */
  ALLOCATION,
  /** The program asked. */
  REQUEST,
  STRESS
}
