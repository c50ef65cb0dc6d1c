package utilisp.core.report;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.print.Limits;
import utilisp.core.source.Call;
import utilisp.core.source.CallTrace;
import utilisp.core.source.CallVariables.Variable;
import utilisp.core.source.Span;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** Words the calls in progress, a line for each. Nothing here allocates in the heap. */
public final class CallLines {
  /** For a value among others on a line. */
  public static final Limits VALUE = new Limits(3, 6, 60);

  private static final int INNERMOST_RUNS = 8;
  private static final int OUTERMOST_RUNS = 3;

  /** Of a longer run of calls of one function, only the first and the last are shown. */
  private static final int LONGEST_WHOLE_RUN = 4;

  private static final int MOST_ARGUMENTS = 8;

  private final Vm vm;
  private final CallTrace trace;
  private final List<Call> calls;
  private final List<String> lines = new ArrayList<>();

  private CallLines(Vm vm, CallTrace trace) {
    this.vm = vm;
    this.trace = trace;
    this.calls = trace.calls();
  }

  /**
   * Innermost first. Repeats and the middle of a deep stack are counted in place of being shown.
   */
  static List<String> of(Vm vm, CallTrace trace) {
    CallLines listing = new CallLines(vm, trace);
    // The heading of a report has said all there is to say of a lone top-level form.
    if (trace.calls().size() > 1
        || (trace.calls().size() == 1 && !trace.calls().get(0).isTopLevel())) {
      listing.addAll();
    }
    return listing.lines;
  }

  private void addAll() {
    int inner = 0;
    for (int runs = 0; inner < calls.size() && runs < INNERMOST_RUNS; runs++) {
      inner = addRun(inner);
    }
    int outer = calls.size();
    for (int runs = 0; outer > inner && runs < OUTERMOST_RUNS; runs++) {
      do {
        outer--;
      } while (outer > inner && repeats(outer));
    }
    if (outer > inner + 1) {
      lines.add("... " + (outer - inner) + " more calls");
      inner = outer;
    }
    while (inner < calls.size()) {
      inner = addRun(inner);
    }
  }

  /** Whether a call is of the same function as the one before it in the list. */
  private boolean repeats(int index) {
    return trace.areAlike(index, index - 1);
  }

  /** Returns the index after the run. */
  private int addRun(int start) {
    int end = start + 1;
    while (end < calls.size() && repeats(end)) {
      end++;
    }
    if (end - start <= LONGEST_WHOLE_RUN) {
      for (Call call : calls.subList(start, end)) {
        add(call);
      }
    } else {
      add(calls.get(start));
      Call repeated = calls.get(start + 1);
      String kind = repeated.isTopLevel() ? "top-level forms" : "calls of " + name(vm, repeated);
      lines.add("... " + (end - start - 2) + " more " + kind);
      add(calls.get(end - 1));
    }
    return end;
  }

  private void add(Call call) {
    if (!call.isTopLevel()) {
      lines.add("in " + describe(vm, call));
    } else if (call.place() != null) {
      lines.add("from " + describe(vm, call));
    }
  }

  /** As in {@code (area 3 four) at shapes.l:12}. */
  public static String describe(Vm vm, Call call) {
    Span place = call.place();
    String at = place == null ? "" : " at " + place;
    String remark = call.isLexical() ? ", compiled: its arguments are not kept" : "";
    return (call.isTopLevel() ? "the top level" : call(vm, call)) + at + remark;
  }

  /** As in {@code (area 3 four)}. */
  public static String call(Vm vm, Call call) {
    StringBuilder text = new StringBuilder("(" + name(vm, call));
    List<Variable> arguments = call.variables().arguments();
    for (Variable argument : arguments.subList(0, Math.min(MOST_ARGUMENTS, arguments.size()))) {
      text.append(' ').append(value(vm, argument, VALUE));
    }
    return text + (arguments.size() > MOST_ARGUMENTS || call.isLexical() ? " ...)" : ")");
  }

  /** As in {@code w = 3}. */
  public static String binding(Vm vm, Variable variable, Limits limits) {
    String name = variable.symbol() == Word.NIL ? "(extra)" : Messages.brief(vm, variable.symbol());
    return name + " = " + value(vm, variable, limits);
  }

  private static String value(Vm vm, Variable variable, Limits limits) {
    return variable.value() == Word.UNBOUND
        ? "<unbound>"
        : Contents.text(vm, variable.value(), limits);
  }

  private static String name(Vm vm, Call call) {
    return call.name() == Word.NIL ? "lambda" : Messages.brief(vm, call.name());
  }
}
