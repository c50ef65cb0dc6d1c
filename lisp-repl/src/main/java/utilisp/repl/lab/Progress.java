package utilisp.repl.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import utilisp.core.vm.Host;

/** Says on standard error what a long command is doing. On a terminal it keeps to one line. */
final class Progress {
  private final PrintStream err;
  private final boolean overwrites;
  private int shownColumns;

  Progress(Host host) {
    err = new PrintStream(host.err, true, UTF_8);
    overwrites = host.isTerminal;
  }

  /** Tells of a new task, also where there is no terminal. */
  void announce(String task) {
    if (overwrites) {
      update(task);
    } else {
      err.print(task + "\n");
    }
  }

  /** Tells a terminal how far a task has come. */
  void update(String line) {
    if (overwrites) {
      err.print("\r" + " ".repeat(shownColumns) + "\r" + line);
      shownColumns = line.length();
    }
  }

  /** Makes way for other output. */
  void clear() {
    update("");
  }
}
