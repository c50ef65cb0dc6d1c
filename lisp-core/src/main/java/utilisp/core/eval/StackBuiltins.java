package utilisp.core.eval;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** The functions that look at the computation in progress. */
@Chapter("Errors and debugging")
public final class StackBuiltins {
  private StackBuiltins() {}

  @Builtin(
      name = "backtrace",
      args = "[n]",
      help = "The names of the calls in progress, innermost first; at most n.")
  public static int backtrace(Vm vm, int most) {
    return vm.calls.nameList(Math.max(0, vm.check.fixnum(most, Integer.MAX_VALUE)));
  }

  @Builtin(
      name = "oldvalue",
      args = "[n]",
      help =
          "Pairs of a bound variable and the value it hides, newest first; n of them, 0 for all.")
  public static int oldvalue(Vm vm, int most) {
    Heap heap = vm.heap;
    int left = most == Word.ABSENT || most == Word.fixnum(0) ? -1 : vm.check.count(most);
    int cell = vm.roots.top - 1;
    try (RootScope scope = vm.openScope()) {
      Root unbound = scope.hold(vm.symbols.intern("*UnBoundVariable*"));
      ListBuilder pairs = new ListBuilder(heap, scope);
      for (; cell > 0 && left != 0; cell--) {
        int word = vm.roots.stack[cell];
        if (Word.isBoundSymbol(word) && !vm.codes.isHiddenName(Word.symbolOf(word))) {
          int saved = vm.roots.stack[cell - 1];
          pairs.add(heap.cons(Word.symbolOf(word), saved == Word.UNBOUND ? unbound.get() : saved));
          left--;
        }
      }
      return pairs.list();
    }
  }
}
