package utilisp.repl.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.util.List;
import java.util.stream.Collectors;
import utilisp.core.check.Checker;
import utilisp.core.check.Finding;
import utilisp.core.vm.Host;
import utilisp.repl.ExitStatus;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;

/** {@code utilisp check}. */
public record CheckCommand(Invocation invocation, Host host) {
  /** Returns the exit status. */
  public int run() {
    if (invocation.operands().isEmpty()) {
      throw new UsageException("check needs a file or a folder, as in: utilisp check .");
    }
    host.sourceEncoding = invocation.encoding();
    Selection selection = new Selection(host);
    invocation.operands().forEach(selection::add);
    Checker checker = new Checker(selection.reader, invocation.collector()::newHeap);
    List<Finding> findings = checker.check(List.copyOf(selection.files), false).findings();
    String report = findings.stream().map(finding -> finding + "\n").collect(Collectors.joining());
    new PrintStream(host.out, true, UTF_8).print(report);
    if (!selection.isComplete()) {
      return ExitStatus.USAGE;
    }
    return findings.isEmpty() ? ExitStatus.SUCCESS : ExitStatus.FAILURE;
  }
}
