package utilisp.core.debug;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.eval.FormsInProgress.Entry;
import utilisp.core.macro.Macros;
import utilisp.core.source.Call;
import utilisp.core.source.CallTrace;
import utilisp.core.source.CallVariables.Variable;
import utilisp.core.toplevel.Stop;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Known;
import utilisp.core.vm.PendingError;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * The calls of the computation that has stopped, or of the present one if none has, and what can be
 * done to them. It serves one command, and is stale after the next allocation.
 */
final class Frames {
  private final Vm vm;
  private final Heap heap;
  private final @Nullable Stop stop;
  private final int top;
  private final List<Call> calls;

  Frames(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
    this.stop = TopLevel.of(vm).stop();
    this.top = stop == null ? vm.roots.top : stop.cell();
    this.calls = new CallTrace(vm, 0, top).calls();
  }

  /** Innermost first, top-level forms included. */
  List<Call> all() {
    return calls;
  }

  /**
   * A top-level form has a number only if it has variables to look at. So a slip in the break loop,
   * which opens another level, leaves the numbers as they were.
   */
  static boolean isNumbered(Call call) {
    return !call.isTopLevel() || !call.variables().locals().isEmpty();
  }

  private Call numbered(int number) {
    int count = 0;
    for (Call call : calls) {
      if (isNumbered(call) && Word.fixnum(count++) == number) {
        return call;
      }
    }
    String range = count == 1 ? "the only frame is 0" : "the frames are 0 to " + (count - 1);
    throw Remarks.refuse(vm, number, count == 0 ? "no call is in progress" : range);
  }

  /**
   * Binds anew each variable that a later binding hides from the call, and afterwards puts its
   * value back where that binding had saved it. So assignments last, and the stack stays as it is.
   */
  int eval(int number, int form) {
    List<Integer> saved = hiddenValues(numbered(number));
    try (RootScope scope = vm.openScope()) {
      for (int cell : saved) {
        scope.bind(Word.symbolOf(vm.roots.stack[cell + 1]), vm.roots.stack[cell]);
      }
      int base = vm.roots.top;
      try {
        return vm.tryEval(form);
      } finally {
        heap.unwindTo(base);
        for (int cell : saved) {
          vm.roots.stack[cell] = heap.value(Word.symbolOf(vm.roots.stack[cell + 1]));
        }
      }
    }
  }

  /** The cells that hold what a call would see. The break loop keeps its own streams and tables. */
  private List<Integer> hiddenValues(Call call) {
    Set<Integer> loopsOwn = new HashSet<>();
    for (Known variable : TopLevel.LOOP_VARIABLES) {
      loopsOwn.add(Word.boundSymbol(vm.symbol(variable)));
    }
    Map<Integer, Integer> cells = new LinkedHashMap<>();
    for (int cell = call.end(); cell < vm.roots.top; cell++) {
      int word = vm.roots.stack[cell];
      if (Word.isBoundSymbol(word) && !loopsOwn.contains(word)) {
        cells.putIfAbsent(word, cell - 1);
      }
    }
    return new ArrayList<>(cells.values());
  }

  /** The value is {@code Word.ABSENT} to try the failed form again. */
  Unwind resume(int value) {
    PendingError error = stop == null ? null : stop.error();
    if (error != null) {
      int form = failedForm(error);
      return vm.exits.resumeError(error, value == Word.ABSENT ? form : value, value == Word.ABSENT);
    }
    if (stop != null && stop.cause() == Stop.Cause.INTERRUPT) {
      throw refuse("an interrupt may come in the middle of a form: use (retry-frame n)");
    }
    if (stop == null || !vm.exits.hasLandingBetween(top, vm.roots.top)) {
      throw refuse("there is no error or break to resume");
    }
    return TopLevel.of(vm).unbreakWith(value == Word.ABSENT ? Word.NIL : value);
  }

  private int failedForm(PendingError error) {
    for (Call call : calls) {
      Entry form = call.innermost();
      if (call.hasBegun()
          && vm.exits.hasLandingBetween(form == null ? call.cell() : form.cell(), error.cell())) {
        break;
      }
      if (form != null && call.isResumable()) {
        return form.form();
      }
      if (call.hasBegun()) {
        throw refuse(
            "compiled code cannot go on after an error: retry or leave a call that is not compiled");
      }
    }
    throw refuse("the error came from no form, so there is none to resume");
  }

  Unwind retry(int number) {
    Call call = function(number);
    List<Variable> arguments = call.variables().arguments();
    int[] parts = new int[2 + arguments.size()];
    int name = call.name();
    int definition = heap.definition(name);
    parts[0] = name;
    parts[1] =
        name == Word.NIL
            ? call.function()
            : Macros.isMacro(vm, definition) ? heap.cdr(definition) : name;
    for (int i = 0; i < arguments.size(); i++) {
      parts[2 + i] = arguments.get(i).value();
      if (parts[2 + i] == Word.UNBOUND) {
        throw Remarks.refuse(vm, arguments.get(i).symbol(), "a parameter has been made unbound");
      }
    }
    return vm.exits.leaveCall(call.cell(), vm.list(parts), true);
  }

  Unwind leave(int number, int value) {
    return vm.exits.leaveCall(function(number).cell(), value, false);
  }

  private Call function(int number) {
    Call call = numbered(number);
    if (call.isTopLevel()) {
      throw Remarks.refuse(vm, number, "that frame is a top-level form, not a call");
    }
    if (call.isLexical()) {
      throw Remarks.refuse(vm, number, "a compiled call cannot be retried or left: use its caller");
    }
    return call;
  }

  private Unwind refuse(String reason) {
    return Remarks.refuse(vm, Word.NIL, reason);
  }
}
