package utilisp.core.number;

/** A relation between neighbouring numbers, as the set of comparison results that satisfy it. */
enum Order {
  RISING(true, false, false),
  FALLING(false, false, true),
  NOT_FALLING(true, true, false),
  NOT_RISING(false, true, true);

  private final boolean less;
  private final boolean same;
  private final boolean greater;

  Order(boolean less, boolean same, boolean greater) {
    this.less = less;
    this.same = same;
    this.greater = greater;
  }

  /** Whether the relation holds, given the sign of the left number less the right one. */
  boolean holds(int comparison) {
    return comparison < 0 ? less : comparison == 0 ? same : greater;
  }
}
