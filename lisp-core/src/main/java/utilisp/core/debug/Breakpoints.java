package utilisp.core.debug;

import java.util.List;
import utilisp.core.eval.CallWatcher;
import utilisp.core.eval.Interpreter;
import utilisp.core.macro.Macros;
import utilisp.core.macro.Template;
import utilisp.core.report.CallLines;
import utilisp.core.report.Messages;
import utilisp.core.source.Call;
import utilisp.core.source.CallTrace;
import utilisp.core.toplevel.Stop;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.HeapUser;
import utilisp.core.vm.Known;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * The functions at which the program stops. A breakpoint belongs to a name and changes no
 * definition, so it outlasts redefinition, and neither {@code pp} nor an image sees it.
 */
final class Breakpoints extends HeapUser implements CallWatcher {
  private final Vm vm;

  /** One root: the list of the names. */
  private final int[] names;

  /** The cell of the innermost stop at a breakpoint. */
  private int stopCell = -1;

  private boolean stepWanted;

  private Breakpoints(Vm vm) {
    super(vm);
    this.vm = vm;
    this.names = vm.roots.newBlock("breakpoints", 1).words;
  }

  static Breakpoints of(Vm vm) {
    Breakpoints breakpoints = vm.parts.get(Breakpoints.class);
    return breakpoints == null ? vm.parts.put(Breakpoints.class, new Breakpoints(vm)) : breakpoints;
  }

  /** Returns all the names that have one. */
  int set(int wanted) {
    try (RootScope scope = vm.openScope()) {
      for (Root rest = scope.hold(wanted);
          heap.isCons(rest.get());
          rest.set(heap.cdr(rest.get()))) {
        vm.safePoints.checkInterrupt();
        int name = vm.check.symbol(heap.car(rest.get()));
        if (canStopAt(name) && !contains(names[0], name)) {
          names[0] = heap.cons(name, names[0]);
          Interpreter.of(vm).addCallWatcher(this);
        }
      }
    }
    return namesBut(Word.NIL);
  }

  private boolean canStopAt(int name) {
    int definition = heap.definition(name);
    int function = Macros.isMacro(vm, definition) ? heap.cdr(definition) : definition;
    if (!Word.isMarker(function) && Macros.startsWith(vm, function, Known.LAMBDA)) {
      return true;
    }
    String reason = "is compiled; revert it first";
    if (definition == Word.UNBOUND) {
      reason = "has no definition";
    } else if (Word.isMarker(function) || vm.codes.isPredefinedCode(function)) {
      reason = "is built in";
    }
    Remarks.say(vm, "; no breakpoint: " + Messages.brief(vm, name) + " " + reason);
    return false;
  }

  /** Returns the names that are left. */
  int clear(int unwanted) {
    names[0] = unwanted == Word.NIL ? Word.NIL : namesBut(unwanted);
    if (names[0] == Word.NIL) {
      Interpreter.of(vm).removeCallWatcher(this);
    }
    return namesBut(Word.NIL);
  }

  /** A new list. */
  private int namesBut(int unwanted) {
    try (RootScope scope = vm.openScope()) {
      Root left = scope.hold(unwanted);
      Root rest = scope.hold(names[0]);
      ListBuilder list = new ListBuilder(heap, scope);
      for (; heap.isCons(rest.get()); rest.set(heap.cdr(rest.get()))) {
        if (!contains(left.get(), heap.car(rest.get()))) {
          list.add(heap.car(rest.get()));
        }
      }
      return list.list();
    }
  }

  private boolean contains(int list, int name) {
    for (; heap.isCons(list); list = heap.cdr(list)) {
      vm.safePoints.checkInterrupt();
      if (heap.car(list) == name) {
        return true;
      }
    }
    return false;
  }

  /** The stand-in binds the same parameters, and then calls {@link #stopBefore}. */
  @Override
  public int calling(int name, int lambda) {
    int definition = heap.cdr(lambda);
    if (!contains(names[0], name) || !heap.isCons(definition)) {
      return lambda;
    }
    Template standIn = new Template(vm).open().add(Known.LAMBDA).add(heap.car(definition));
    standIn.open().add(vm.codes.builtinNamed("break-at:stop")).quote(heap.cdr(definition));
    return standIn.close().close().build();
  }

  /** Calls the value of {@code break}, and then evaluates the function's body. */
  int stopBefore(int body) {
    int held = heap.push(body);
    List<Call> calls = new CallTrace(vm).calls();
    if (!calls.isEmpty()) {
      Remarks.say(vm, "; stopped in " + CallLines.describe(vm, calls.get(0)));
    }
    int outerCell = stopCell;
    stopCell = vm.roots.top;
    stepWanted = false;
    try {
      TopLevel.of(vm).runStopped(Stop.Cause.BREAKPOINT, vm.value(Known.BREAK));
    } finally {
      stopCell = outerCell;
    }
    boolean stepwise = stepWanted;
    stepWanted = false;
    int forms = vm.roots.stack[held];
    return stepwise ? Stepper.run(vm, forms) : vm.interpreter.evalBody(forms, vm.roots.top);
  }

  /** Leaves a breakpoint's break loop, and has the call go on form by form. */
  Unwind stepOn() {
    Stop stop = TopLevel.of(vm).stop();
    if (stop == null || stop.cell() != stopCell || !vm.exits.inBreakLoop()) {
      throw Remarks.refuse(vm, Word.NIL, "step needs a form, unless break-at has stopped a call");
    }
    stepWanted = true;
    return vm.exits.unbreak();
  }
}
