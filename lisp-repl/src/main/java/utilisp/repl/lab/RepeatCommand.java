package utilisp.repl.lab;

import java.util.List;
import utilisp.core.test.ShellWords;
import utilisp.gc.CollectorPlan;
import utilisp.repl.Flag;
import utilisp.repl.Invocation;

/** A shell command that repeats one run of a command that made many. */
public final class RepeatCommand {
  /** The options that can change what a program does. */
  private static final List<Flag> KEPT =
      List.of(
          Flag.HEAP_SIZE,
          Flag.HEAP_KB,
          Flag.MAX_HEAP,
          Flag.STACK_SIZE,
          Flag.RATIO,
          Flag.GC_STRESS,
          Flag.GC_VERIFY,
          Flag.NO_JIT,
          Flag.JIT_THRESHOLD,
          Flag.ENCODING,
          Flag.IMAGE,
          Flag.DUMP,
          Flag.TIMEOUT);

  private final StringBuilder text = new StringBuilder("utilisp");

  /** The subcommand is empty for a script. */
  public RepeatCommand(String subcommand, Invocation invocation, CollectorPlan collector) {
    text.append(subcommand.isEmpty() ? "" : " " + subcommand);
    for (String plugin : invocation.values(Flag.GC_PLUGIN)) {
      add(Flag.GC_PLUGIN, plugin);
    }
    add(Flag.HEAP, collector.heapName());
    add(Flag.GC, collector.collectorName());
    for (Flag flag : KEPT) {
      repeat(invocation, flag);
    }
    if (collector.marks()) {
      repeat(invocation, Flag.MARK);
    }
  }

  /** An option that takes no value has the empty one. */
  private void repeat(Invocation invocation, Flag flag) {
    String value = invocation.value(flag);
    if (value != null && !value.isEmpty()) {
      add(flag, value);
    } else if (value != null) {
      text.append(' ').append(flag);
    }
  }

  public void add(Flag flag, String value) {
    text.append(' ');
    text.append(
        flag == Flag.GC_STRESS
            ? flag + "=" + ShellWords.quote(value)
            : ShellWords.option(flag.toString(), value));
  }

  /** The whole command, with these operands. */
  public String on(List<String> operands) {
    return text + ShellWords.operands(operands);
  }
}
