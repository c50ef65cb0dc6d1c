package utilisp.core.report;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.vm.Vm;

/** The names of the calls in progress, short enough for a message. */
public final class Backtrace {
  private static final int INNERMOST = 8;
  private static final int OUTERMOST = 3;

  private Backtrace() {}

  /** Innermost first, with a run of calls of one function as one entry. Nothing is allocated. */
  public static List<String> of(Vm vm, int top) {
    int[] names = vm.calls.namesBelow(top, Integer.MAX_VALUE);
    List<String> entries = new ArrayList<>();
    int inner = 0;
    while (inner < names.length && entries.size() < INNERMOST) {
      int start = inner;
      while (inner < names.length && names[inner] == names[start]) {
        inner++;
      }
      entries.add(entry(vm, names[start], inner - start));
    }
    int gap = entries.size();
    int outer = names.length;
    while (outer > inner && entries.size() < gap + OUTERMOST) {
      int end = outer;
      while (outer > inner && names[outer - 1] == names[end - 1]) {
        outer--;
      }
      entries.add(gap, entry(vm, names[outer], end - outer));
    }
    if (outer > inner) {
      entries.add(gap, "(" + (outer - inner) + " more)");
    }
    return entries;
  }

  private static String entry(Vm vm, int name, int calls) {
    String text = Printer.text(vm, name, false, Limits.BRIEF);
    return calls == 1 ? text : text + " (" + calls + " calls)";
  }
}
