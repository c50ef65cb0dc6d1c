package utilisp.core.compile.hot;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.compile.ir.Aspect;
import utilisp.core.compile.run.Linker;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.RootBlock;

/**
 * The variables that speculating code must really bind: those that the system itself reads, and
 * those that some closed code uses without binding them. Nobody can look at any other.
 */
final class SharedVariables {
  private final Vm vm;
  private final List<Known> predefined = new ArrayList<>();
  private final List<RootBlock> symbols = new ArrayList<>();

  SharedVariables(Vm vm) {
    this.vm = vm;
    for (Known known : Known.values()) {
      if (known.isVariable()) {
        predefined.add(known);
      }
    }
  }

  boolean contains(int symbol) {
    for (RootBlock block : symbols) {
      if (vm.heap.readWeak(block.words, 0) == symbol) {
        return true;
      }
    }
    for (Known known : predefined) {
      if (vm.symbol(known) == symbol) {
        return true;
      }
    }
    return false;
  }

  /** Adds a symbol, and throws away the code that keeps it in a register. */
  void add(int symbol) {
    if (!contains(symbol)) {
      RootBlock block = vm.roots.newWeakBlock("shared variable", 1);
      block.words[0] = symbol;
      symbols.add(block);
      Linker.of(vm).changing(symbol, Aspect.PRIVACY);
    }
  }
}
