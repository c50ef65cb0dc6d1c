package utilisp.gc.driver;

/**
 * Spreads an incremental cycle over the allocation that the heap still has room for, so that the
 * cycle ends before the room does. Work is counted in words.
 */
public final class Pacer {
  /** The work of a step. A small heap takes smaller ones, so that a cycle still has several. */
  private static final int MAX_STEP_WORK = 4096;

  private static final int MIN_STEP_WORK = 8;
  private static final int MIN_STEPS = 8;

  /** A word may be scanned, be copied or swept, and pay its share of a weak object's visits. */
  private static final int MAX_WORK_PER_WORD = 3;

  private int stepWork = MIN_STEP_WORK;
  private long mostWorkLeft;

  public void beginCycle(int usedWords) {
    stepWork = Math.clamp(usedWords / MIN_STEPS, MIN_STEP_WORK, MAX_STEP_WORK);
    mostWorkLeft = (long) MAX_WORK_PER_WORD * usedWords;
  }

  /** How much one step should do. */
  public int stepWork() {
    return stepWork;
  }

  public void worked(long work) {
    mostWorkLeft = Math.max(0, mostWorkLeft - work);
  }

  /**
   * The words to allocate before the next step: an equal share of the room for each step that may
   * still be needed, and no more than a step's work.
   */
  public int allowance(int roomWords) {
    return (int) Math.min(stepWork, roomWords / (mostWorkLeft / stepWork + 2));
  }
}
