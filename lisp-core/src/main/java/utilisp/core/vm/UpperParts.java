package utilisp.core.vm;

import utilisp.gc.table.Equivalence;

/**
 * What a {@link Vm} needs from the packages above it, which it may not name. {@code Boot} has the
 * one subclass, so HotSpot calls that directly.
 */
public abstract class UpperParts {
  public abstract Evaluator newInterpreter(Vm vm);

  /** What {@code equal} means for the keys of tables. */
  public abstract Equivalence newEquality(Vm vm);

  /** Runs a built-in's method on the arguments from {@code base} up. */
  public abstract int callBuiltin(Vm vm, int id, int base, int count);
}
