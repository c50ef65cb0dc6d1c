package utilisp.core.toplevel;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** Tells the person at a terminal where a break loop is, and how to leave it. */
final class BreakNotes {
  private static final int MOST_VARIABLES = 8;
  private static final Limits VALUE = new Limits(3, 6, 60);

  private BreakNotes() {}

  static void entering(Vm vm, Console person, int level) {
    List<String> calls = Backtrace.of(vm);
    if (!calls.isEmpty()) {
      person.note("in " + String.join(" < ", calls) + parameters(vm, vm.calls.innermostName()));
    }
    if (vm.place != null) {
      person.note("while loading " + vm.place);
    }
    person.note(
        "break level "
            + level
            + ": Ctrl-D or (unbreak) leaves it"
            + (level == 1 ? "" : ", (toplevel) leaves all"));
  }

  static void leaving(Console person, int outerLevel) {
    if (outerLevel > 0) {
      person.note("back at break level " + outerLevel);
    }
  }

  /** The present values of an interpreted function's parameters. */
  private static String parameters(Vm vm, int name) {
    Heap heap = vm.heap;
    List<String> bindings = new ArrayList<>();
    int rest = Vocabulary.lambdaList(vm, heap.isSymbol(name) ? heap.definition(name) : Word.NIL);
    rest = rest == Word.ABSENT ? Word.NIL : rest;
    for (int i = 0; i < MOST_VARIABLES && heap.isCons(rest); i++, rest = heap.cdr(rest)) {
      int variable = heap.isCons(heap.car(rest)) ? heap.car(heap.car(rest)) : heap.car(rest);
      if (heap.isSymbol(variable) && heap.value(variable) != Word.UNBOUND) {
        String value = Printer.text(vm, heap.value(variable), true, VALUE);
        bindings.add(Vocabulary.name(vm, variable) + " = " + value);
      }
    }
    return bindings.isEmpty() ? "" : ", where " + String.join(", ", bindings);
  }
}
