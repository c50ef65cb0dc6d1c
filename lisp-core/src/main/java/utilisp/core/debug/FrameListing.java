package utilisp.core.debug;

import java.util.List;
import utilisp.core.print.Limits;
import utilisp.core.report.CallLines;
import utilisp.core.source.Call;
import utilisp.core.source.CallVariables;
import utilisp.core.source.CallVariables.Variable;
import utilisp.core.vm.Vm;

/** The text of {@code (frames)}. */
final class FrameListing {
  private static final int PAGE_FRAMES = 20;

  /** So many of the outermost are shown in any case. */
  private static final int LAST_FRAMES = 3;

  private static final int MOST_VARIABLES = 40;
  private static final Limits VALUE = new Limits(4, 10, 100);
  private static final String INDENT = " ".repeat(6);

  private final Vm vm;
  private final List<Call> calls;
  private final StringBuilder text = new StringBuilder();

  FrameListing(Vm vm, Frames frames) {
    this.vm = vm;
    this.calls = frames.all();
  }

  String from(int first) {
    int number = 0;
    int skipped = 0;
    for (int i = 0; i < calls.size(); i++) {
      Call call = calls.get(i);
      boolean numbered = Frames.isNumbered(call);
      if (number - first >= PAGE_FRAMES && i < calls.size() - LAST_FRAMES - 1) {
        skipped += numbered ? 1 : 0;
      } else if (number >= first) {
        if (skipped > 0) {
          text.append(
              "     ... "
                  + skipped
                  + " more: (frames "
                  + (number - skipped)
                  + ") shows the next\n");
          skipped = 0;
        }
        add(call, numbered ? number + ":" : "");
      }
      number += numbered ? 1 : 0;
    }
    return text.isEmpty() ? "no call is in progress there\n" : text.toString();
  }

  private void add(Call call, String label) {
    if (label.isEmpty() && call.place() == null) {
      return;
    }
    text.append(String.format("%3s %s\n", label, CallLines.describe(vm, call)));
    if (call.isLexical()) {
      text.append(INDENT + "; only special variables can be shown; revert it to see the others\n");
    }
    CallVariables variables = call.variables();
    addAll(variables.arguments());
    addAll(variables.locals());
  }

  private void addAll(List<Variable> variables) {
    for (Variable variable : variables.subList(0, Math.min(MOST_VARIABLES, variables.size()))) {
      text.append(INDENT).append(CallLines.binding(vm, variable, VALUE)).append('\n');
    }
    if (variables.size() > MOST_VARIABLES) {
      text.append(INDENT + "... " + (variables.size() - MOST_VARIABLES) + " more\n");
    }
  }
}
