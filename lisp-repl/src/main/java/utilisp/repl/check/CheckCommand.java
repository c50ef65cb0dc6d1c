package utilisp.repl.check;

import utilisp.core.vm.Host;
import utilisp.repl.Complaints;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;

/** {@code utilisp check}. */
public record CheckCommand(Invocation invocation, Host host) {
  /** Returns the exit status. */
  public int run() {
    return Complaints.report(host, new UsageException("this build has no check"));
  }
}
