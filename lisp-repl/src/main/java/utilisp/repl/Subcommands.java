package utilisp.repl;

import utilisp.core.vm.Host;
import utilisp.repl.lab.CompareCommand;
import utilisp.repl.lab.FuzzCommand;
import utilisp.repl.lab.Watchers;
import utilisp.repl.test.TestCommand;

/** The subcommands, and the options that are theirs alone. */
final class Subcommands {
  static final String TEST = "test";
  static final String COMPARE = "gc-compare";
  static final String FUZZ = "gc-fuzz";

  private Subcommands() {}

  /** Returns the exit status. */
  static int run(String name, Invocation invocation, Host host, Watchers watchers) {
    return switch (name) {
      case TEST -> new TestCommand(invocation, host, watchers).run();
      case COMPARE -> new CompareCommand(invocation, host, watchers).run();
      default -> new FuzzCommand(invocation, host).run();
    };
  }

  /** An option that would have no effect is refused, lest a user rely on it. */
  static void refuseStrayOptions(Invocation invocation) {
    requireOwner(invocation, TEST, Flag.FILTER, Flag.JUNIT_XML, Flag.TIMEOUT);
    requireOwner(invocation, COMPARE, Flag.MIN_HEAP);
    requireOwner(invocation, FUZZ, Flag.SEED, Flag.CASES);
    if (invocation.subcommand() != null) {
      refuse(invocation, Flag.EVAL, Flag.EXECUTE, Flag.SCRIPT);
    }
    if (FUZZ.equals(invocation.subcommand())) {
      refuse(invocation, Flag.GC_LOG, Flag.GC_REPORT);
    }
  }

  private static void requireOwner(Invocation invocation, String owner, Flag... flags) {
    for (Flag flag : flags) {
      if (invocation.has(flag) && !owner.equals(invocation.subcommand())) {
        throw new UsageException(flag + " is an option of utilisp " + owner);
      }
    }
  }

  private static void refuse(Invocation invocation, Flag... flags) {
    for (Flag flag : flags) {
      if (invocation.has(flag)) {
        throw new UsageException(flag + " does not apply to " + invocation.subcommand());
      }
    }
  }
}
