package utilisp.repl.replay;

import utilisp.core.vm.Host;
import utilisp.repl.Complaints;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;

/** {@code utilisp gc-replay}. */
public record ReplayCommand(Invocation invocation, Host host) {
  /** Returns the exit status. */
  public int run() {
    return Complaints.report(host, new UsageException("this build has no gc-replay"));
  }
}
