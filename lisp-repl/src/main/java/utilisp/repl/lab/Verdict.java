package utilisp.repl.lab;

import com.google.common.base.Ascii;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import utilisp.core.lab.Units;
import utilisp.repl.ExitStatus;
import utilisp.repl.Invocation;

/** Whether a program did the same under every collector, and where it did not. */
final class Verdict {
  private static final int SHOWN_COLUMNS = 200;

  private final List<FinishedRun> runs;

  /** A run with which the most others agree. */
  private final FinishedRun usual;

  Verdict(List<FinishedRun> runs) {
    this.runs = runs;
    usual =
        Collections.max(
            runs, Comparator.comparingLong(run -> runs.stream().filter(run::agreesWith).count()));
  }

  /** One word for the table. */
  String on(FinishedRun run) {
    if (!run.succeeded()) {
      return "FAILS";
    }
    return run.agreesWith(usual) ? "same" : "DIFFERS";
  }

  int exitStatus() {
    if (runs.stream().anyMatch(run -> run.figures().status() == ExitStatus.INTERNAL)) {
      return ExitStatus.INTERNAL;
    }
    boolean sound = usual.succeeded() && runs.stream().allMatch(usual::agreesWith);
    return sound ? ExitStatus.SUCCESS : ExitStatus.FAILURE;
  }

  String text(Invocation invocation) {
    String file = invocation.operands().get(0);
    StringBuilder text = new StringBuilder();
    long agreeing = runs.stream().filter(usual::agreesWith).count();
    if (!usual.succeeded()) {
      text.append(file)
          .append(" fails under ")
          .append(Units.count(agreeing, "collector"))
          .append(", with ");
      text.append(ending(usual));
    } else if (agreeing == runs.size()) {
      text.append(file)
          .append(" prints the same under ")
          .append(Units.count(agreeing, "collector"));
      text.append(": ").append(Units.count(usual.out().size(), "byte")).append(".\n");
    }
    for (FinishedRun run : runs) {
      if (!run.agreesWith(usual)) {
        text.append(run.collector()).append(" differs from ").append(usual.collector());
        boolean sameStatus = run.figures().status() == usual.figures().status();
        text.append(
            sameStatus ? firstDifference(usual.out(), run.out()) : ": it ends with " + ending(run));
        text.append("    repeat: ")
            .append(new RepeatCommand("", invocation, run.collector()).on(invocation.operands()));
        text.append('\n');
      }
    }
    return text.toString();
  }

  private static String ending(FinishedRun run) {
    return "status " + run.figures().status() + "\n" + run.err().text().indent(4);
  }

  private static String firstDifference(ChecksummedOutput expected, ChecksummedOutput actual) {
    String[] expectedLines = expected.text().split("\n", -1);
    String[] actualLines = actual.text().split("\n", -1);
    int line = Arrays.mismatch(expectedLines, actualLines);
    if (line < 0) {
      return " beyond line " + (expectedLines.length - 1) + " of the output\n";
    }
    return " at line %s of the output\n    expected: %s\n    actual:   %s\n"
        .formatted(line + 1, lineOf(expectedLines, line), lineOf(actualLines, line));
  }

  private static String lineOf(String[] lines, int line) {
    return line < lines.length ? Ascii.truncate(lines[line], SHOWN_COLUMNS, "...") : "(the end)";
  }
}
