package utilisp.core.toplevel;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.report.Backtrace;
import utilisp.core.report.CallLines;
import utilisp.core.report.Messages;
import utilisp.core.source.Call;
import utilisp.core.source.CallTrace;
import utilisp.core.source.CallVariables;
import utilisp.core.source.CallVariables.Variable;
import utilisp.core.source.Span;
import utilisp.core.vm.Vm;

/** Tells the person at a terminal where a break loop is, and what can be done there. */
final class BreakNotes {
  private static final int MOST_VARIABLES = 12;

  private BreakNotes() {}

  static void entering(Vm vm, Console person, Stop stop, int level) {
    // A breakpoint has said where it is.
    if (stop.cause() != Stop.Cause.BREAKPOINT) {
      locate(vm, person, stop);
    }
    String onward =
        switch (stop.cause()) {
          case ERROR, PAUSE -> "(resume)";
          case INTERRUPT -> "(retry-frame n)";
          case BREAKPOINT -> "(resume), (step)";
        };
    person.note(
        "break level "
            + level
            + ": Ctrl-D or (unbreak) leaves it"
            + (level == 1 ? "" : ", (toplevel) leaves all")
            + "; try (frames), "
            + onward
            + ", (help)");
  }

  private static void locate(Vm vm, Console person, Stop stop) {
    CallTrace trace = new CallTrace(vm, 0, stop.cell());
    Span span = stop.error() == null ? trace.place() : Messages.span(trace, stop.error());
    if (span != null && !isWholeTypedForm(trace, span)) {
      if (!span.text().isTranscript()) {
        person.note("at " + span);
      }
      for (String line : span.excerpt()) {
        person.note(line);
      }
    }
    List<String> names = Backtrace.of(vm, stop.cell());
    String variables = trace.calls().isEmpty() ? "" : variables(vm, trace.calls().get(0));
    if (!names.isEmpty() || !variables.isEmpty()) {
      person.note("in " + (names.isEmpty() ? "your form" : String.join(" < ", names)) + variables);
    }
    if (vm.place != null && (span == null || !span.file().equals(vm.place.file()))) {
      person.note("while loading " + vm.place);
    }
  }

  static void leaving(Console person, int outerLevel) {
    if (outerLevel > 0) {
      person.note("back at break level " + outerLevel);
    }
  }

  /** The person has just typed it, and needs no pointer to it. */
  private static boolean isWholeTypedForm(CallTrace trace, Span span) {
    Call innermost = trace.calls().get(0);
    return span.text().isTranscript() && innermost.isTopLevel() && innermost.forms().length <= 1;
  }

  private static String variables(Vm vm, Call call) {
    if (call.isLexical()) {
      return ", which is compiled: only its special variables can be seen";
    }
    CallVariables variables = call.variables();
    List<Variable> all = new ArrayList<>(variables.arguments());
    all.addAll(variables.locals());
    List<String> shown = new ArrayList<>();
    for (Variable variable : all.subList(0, Math.min(MOST_VARIABLES, all.size()))) {
      shown.add(CallLines.binding(vm, variable, CallLines.VALUE));
    }
    String more = all.size() > MOST_VARIABLES ? ", ..." : "";
    return shown.isEmpty() ? "" : ", where " + String.join(", ", shown) + more;
  }
}
