package utilisp.core.eval;

import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** Points of syntax on which the interpreter and the compiler must agree. */
public final class Patterns {
  private Patterns() {}

  /** Whether {@code x} can be bound and assigned. */
  public static boolean isVariable(Heap heap, int x) {
    return x > Word.T && heap.isSymbol(x);
  }

  /** Whether a cons in a {@code match} pattern is {@code (quote x)}. */
  public static boolean isQuotation(Vm vm, int cons) {
    return vm.heap.car(cons) == vm.symbol(Known.QUOTE) && vm.heap.isCons(vm.heap.cdr(cons));
  }
}
