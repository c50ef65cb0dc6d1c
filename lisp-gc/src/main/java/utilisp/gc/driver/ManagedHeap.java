package utilisp.gc.driver;

import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.weak.WeakPhases;

/** A heap whose collector is run by a {@link PauseDriver}. */
public abstract class ManagedHeap extends Heap {
  public final WeakPhases weakPhases = new WeakPhases(this);
  public final PauseDriver driver;
  private long moveEpoch;

  /** The collector is not called until the first allocation. */
  @SuppressWarnings("this-escape") // The parts keep this heap, and use it only later.
  protected ManagedHeap(HeapOptions options, GcMonitor monitor, Collector collector) {
    super(options, monitor);
    driver = new PauseDriver(this, collector, options);
    int[] first = HeapSizing.tryArray(options.initialWords());
    if (first == null) {
      throw exhausted(options.initialWords());
    }
    memory = first;
  }

  /**
   * Opens or closes the allocator's fast paths: under stress the driver counts every allocation.
   */
  protected abstract void stressChanged();

  /** Every reference to the old array must go, or the JVM could not reuse its memory. */
  protected void replaceMemory(int[] replacement) {
    memory = replacement;
  }

  /** Reports a pass that followed pointers or did other work short of walking a space. */
  public final void passEnded(String name, long count, String unit) {
    monitor.passEnded(this, name, count, unit);
  }

  /** Reports a pass that walked a space. */
  public final void scanEnded(String name, long count, String unit) {
    monitor.scanEnded(this, name, count, unit);
  }

  /** A step must call this if it moves or frees objects. A full collection always counts. */
  public final void advanceMoveEpoch() {
    moveEpoch++;
  }

  @Override
  public final long moveEpoch() {
    return moveEpoch;
  }

  @Override
  public final void collect() {
    driver.collect();
  }

  @Override
  public final void step() {
    driver.step();
  }

  @Override
  public final boolean growTo(long bytes) {
    return driver.growTo(bytes);
  }

  @Override
  public final void setStress(int period) {
    driver.countdown.setPeriod(period);
    stressChanged();
  }

  @Override
  public final int stress() {
    return driver.countdown.period();
  }

  @Override
  public final void setGrowthPercent(int percent) {
    driver.sizing.setGrowthPercent(percent);
  }
}
