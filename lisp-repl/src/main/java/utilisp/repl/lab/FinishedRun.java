package utilisp.repl.lab;

import utilisp.gc.CollectorPlan;
import utilisp.repl.ExitStatus;

/** One run of the program, with what it printed. */
record FinishedRun(
    CollectorPlan collector, RunFigures figures, ChecksummedOutput out, ChecksummedOutput err) {

  boolean succeeded() {
    return figures.status() == ExitStatus.SUCCESS;
  }

  boolean agreesWith(FinishedRun other) {
    return figures.status() == other.figures.status() && out.isSameAs(other.out);
  }
}
