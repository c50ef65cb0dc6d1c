package utilisp.gc.policy;

/**
 * Says which allocations collect under stress. While it is on, a heap lowers its allocation limit,
 * so that every allocation takes the slow path and asks here.
 */
public final class StressCountdown {
  private int period;
  private int remaining;

  /** Every {@code period}th allocation from now on is due; none is, if it is 0. */
  public void setPeriod(int period) {
    this.period = period;
    remaining = period;
  }

  public int period() {
    return period;
  }

  public boolean isOn() {
    return period > 0;
  }

  /** Counts one allocation, and says whether a collection must come before it. */
  public boolean isDue() {
    if (!isOn() || --remaining > 0) {
      return false;
    }
    remaining = period;
    return true;
  }
}
