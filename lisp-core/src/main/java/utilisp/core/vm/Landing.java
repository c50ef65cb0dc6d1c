package utilisp.core.vm;

import utilisp.gc.Word;

/**
 * Where an abandoned computation ends: a break loop, a top level, or a host's call into Lisp. All
 * evaluation happens inside one.
 */
public final class Landing implements AutoCloseable {
  /** What sent control here. */
  public enum Reason {
    ABANDONED,
    UNBREAK,
    TOPLEVEL
  }

  private final Exits exits;
  private final int target;

  Landing(Exits exits, int target) {
    this.exits = exits;
    this.target = target;
  }

  /** Ends an exit that was aimed here, and throws any other on. The landing stays open. */
  public Reason arrive(Unwind unwind) {
    if (exits.hasOvershot(target)) {
      // A host's function has stood in the way of the debugger.
      exits.takeValue();
      exits.resetTo(target);
      return Reason.ABANDONED;
    }
    if (!exits.arrives(target)) {
      throw unwind;
    }
    exits.reclaimReserve();
    exits.passOnIfTerminating(target);
    return Reason.values()[Word.fixnumValue(exits.takeValue())];
  }

  /** Undoes all inside the landing, after a Java error has skipped the cleanups. */
  public void reset() {
    exits.resetTo(target);
  }

  @Override
  public void close() {
    exits.leave(target);
    exits.heap.unwindTo(target);
  }
}
