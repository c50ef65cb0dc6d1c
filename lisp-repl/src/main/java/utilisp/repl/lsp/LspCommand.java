package utilisp.repl.lsp;

import utilisp.core.vm.Host;
import utilisp.repl.Complaints;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;

/** {@code utilisp lsp}. */
public record LspCommand(Invocation invocation, Host host) {
  /** Returns the exit status. */
  public int run() {
    return Complaints.report(host, new UsageException("this build has no lsp"));
  }
}
