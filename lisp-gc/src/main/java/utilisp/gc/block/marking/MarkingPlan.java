package utilisp.gc.block.marking;

import utilisp.gc.Plan;

/** The plan of a collector that uses {@link Marking}, and so takes any marker. */
public interface MarkingPlan extends Plan {
  @Override
  default boolean marks() {
    return true;
  }
}
