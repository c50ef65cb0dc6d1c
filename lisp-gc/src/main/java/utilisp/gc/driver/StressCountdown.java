package utilisp.gc.driver;

/**
 * Says which allocations collect under stress. While it is on, a heap lowers its allocation limit,
 * so that every allocation takes the slow path and asks here.
 */
final class StressCountdown {
  private int period;
  private int remaining;

  /** Every {@code period}th allocation from now on is due; none is, if it is 0. */
  void setPeriod(int period) {
    this.period = period;
    remaining = period;
  }

  int period() {
    return period;
  }

  boolean isOn() {
    return period > 0;
  }

  /** Counts one allocation, and says whether a collection must come before it. */
  boolean isDue() {
    if (!isOn() || --remaining > 0) {
      return false;
    }
    remaining = period;
    return true;
  }
}
