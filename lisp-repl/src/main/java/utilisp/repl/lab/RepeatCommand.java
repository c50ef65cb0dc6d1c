package utilisp.repl.lab;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Pattern;
import utilisp.gc.CollectorPlan;
import utilisp.repl.Flag;
import utilisp.repl.Invocation;

/** A shell command that repeats one run of a command that made many. */
public final class RepeatCommand {
  private static final Pattern PLAIN_WORD = Pattern.compile("[\\w@%+=:,./-]+");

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
    add(Flag.HEAP, collector.heapName());
    add(Flag.GC, collector.collectorName());
    for (Flag flag : KEPT) {
      repeat(invocation, flag);
    }
    if (collector.marks()) {
      repeat(invocation, Flag.MARK);
    }
  }

  private void repeat(Invocation invocation, Flag flag) {
    String value = invocation.value(flag);
    if (value != null) {
      add(flag, value);
    } else if (invocation.has(flag)) {
      text.append(' ').append(flag);
    }
  }

  public void add(Flag flag, String value) {
    text.append(' ').append(flag).append(flag == Flag.GC_STRESS ? '=' : ' ').append(quote(value));
  }

  /** The whole command, with these operands. */
  public String on(List<String> operands) {
    String words = operands.stream().map(RepeatCommand::quote).collect(joining(" "));
    return text + (words.startsWith("-") ? " -- " : " ") + words;
  }

  private static String quote(String word) {
    return PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
