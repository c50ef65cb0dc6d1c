package utilisp.gc;

import java.util.List;

/**
 * The record of one pause. Its times leave out what listeners took.
 *
 * @param number counts pauses from 1
 * @param startNanos since the heap was made
 * @param wantedBytes the allocation that was waiting, or 0
 * @param keptBytes what was found alive by the trace of the whole heap that this pause completed,
 *     without what was allocated during it; {@link #NO_TRACE} if it completed none
 */
public record GcEvent(
    long number,
    PauseKind kind,
    Cause cause,
    long startNanos,
    long pauseNanos,
    long wantedBytes,
    long usedBytesBefore,
    long usedBytesAfter,
    long keptBytes,
    long heapBytes,
    List<Pass> passes) {
  public static final long NO_TRACE = -1;

  /** The pause in microseconds, rounded up, and at least 1. */
  public long pauseMicros() {
    return Math.max(1, (pauseNanos + 999) / 1000);
  }
}
