package utilisp.repl;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Host;
import utilisp.repl.check.CheckCommand;
import utilisp.repl.lab.CompareCommand;
import utilisp.repl.lab.FuzzCommand;
import utilisp.repl.lab.Watchers;
import utilisp.repl.lsp.LspCommand;
import utilisp.repl.replay.ReplayCommand;
import utilisp.repl.test.TestCommand;

/** The subcommands, each with the options that mean nothing without it. */
@SuppressWarnings("ImmutableEnumChecker") // List.of is immutable, and Guava would slow start-up.
public enum Subcommand {
  TEST(
      "test",
      Flag.FILTER,
      Flag.ONLY,
      Flag.LIST,
      Flag.FAIL_FAST,
      Flag.VERBOSE,
      Flag.WATCH,
      Flag.JOBS,
      Flag.SEED,
      Flag.TIMEOUT,
      Flag.JUNIT_XML,
      Flag.COVERAGE),
  CHECK("check"),
  LSP("lsp"),
  REPLAY("gc-replay", Flag.LIST, Flag.HTML, Flag.TRACE),
  COMPARE("gc-compare", Flag.MIN_HEAP, Flag.SWEEP, Flag.COUNT, Flag.HTML, Flag.CSV),
  FUZZ("gc-fuzz", Flag.SEED, Flag.CASES);

  private final String word;
  private final List<Flag> ownFlags;

  Subcommand(String word, Flag... ownFlags) {
    this.word = word;
    this.ownFlags = List.of(ownFlags);
  }

  /** The subcommand that a word names, unless it names a script in the folder instead. */
  static @Nullable Subcommand named(String word, Path folder) {
    for (Subcommand subcommand : values()) {
      if (subcommand.word.equals(word)) {
        boolean isScript = subcommand.yieldsToScript() && Files.isRegularFile(folder.resolve(word));
        return isScript ? null : subcommand;
      }
    }
    return null;
  }

  /** Version 1.0 ran a script of any name but these three, and such a call must keep working. */
  private boolean yieldsToScript() {
    return this != TEST && this != COMPARE && this != FUZZ;
  }

  /** Returns the exit status. */
  int run(Invocation invocation, Host host, Watchers watchers) {
    return switch (this) {
      case TEST -> new TestCommand(invocation, host, watchers).run();
      case CHECK -> new CheckCommand(invocation, host).run();
      case LSP -> new LspCommand(invocation, host).run();
      case REPLAY -> new ReplayCommand(invocation, host).run();
      case COMPARE -> new CompareCommand(invocation, host, watchers).run();
      case FUZZ -> new FuzzCommand(invocation, host).run();
    };
  }

  /** An option that would have no effect is refused, lest a user rely on it. */
  static void refuseStrayOptions(Invocation invocation) {
    Subcommand called = invocation.subcommand();
    for (Flag flag : invocation.flags()) {
      List<String> owners = new ArrayList<>();
      for (Subcommand subcommand : values()) {
        if (subcommand.ownFlags.contains(flag)) {
          owners.add(subcommand.word);
        }
      }
      if (!owners.isEmpty() && (called == null || !owners.contains(called.word))) {
        throw new UsageException(flag + " is an option of utilisp " + String.join(" and ", owners));
      }
      if (called != null && called.ignores(flag)) {
        throw new UsageException(flag + " does not apply to " + called);
      }
    }
  }

  private boolean ignores(Flag flag) {
    if (flag == Flag.GC_LOG || flag == Flag.GC_REPORT) {
      return this != TEST && this != COMPARE;
    }
    return flag == Flag.EVAL || flag == Flag.EXECUTE || flag == Flag.SCRIPT;
  }

  @Override
  public String toString() {
    return word;
  }
}
