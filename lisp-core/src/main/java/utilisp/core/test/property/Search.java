package utilisp.core.test.property;

import org.jspecify.annotations.Nullable;

/**
 * Tries random cases until one fails, and then ever simpler ones. The caller runs the trials: it
 * takes a case from {@link #next}, draws from it, and tells {@link #judge} whether it failed.
 */
public final class Search {
  private final Dice dice;
  private final int cases;
  private @Nullable Shrinker shrinker;
  private int casesTried;

  public Search(long seed, int cases) {
    this.dice = new Dice(seed);
    this.cases = cases;
  }

  /** Mixes a seed with a number, so that neighbours in either give unrelated seeds. */
  public static long derive(long seed, long number) {
    long goldenRatio = 0x9e3779b97f4a7c15L;
    long mixed = (seed * goldenRatio + number) * goldenRatio;
    return mixed ^ mixed >>> Integer.SIZE;
  }

  /** Null once the search is over. */
  public @Nullable Case next() {
    if (shrinker != null) {
      int[] script = shrinker.next();
      return script == null ? null : new Case(script);
    }
    if (casesTried == cases) {
      return null;
    }
    dice.setProgress(casesTried, cases);
    return casesTried++ == 0 ? new Case(new int[0]) : new Case(dice);
  }

  /** Returns whether the case is now the simplest that is known to fail. */
  public boolean judge(Case tried, boolean failed) {
    if (shrinker != null) {
      return shrinker.judge(tried, failed);
    }
    if (failed) {
      shrinker = new Shrinker(tried);
    }
    return failed;
  }
}
