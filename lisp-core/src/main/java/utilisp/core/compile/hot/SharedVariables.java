package utilisp.core.compile.hot;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.compile.run.Linker;
import utilisp.core.vm.Restart;
import utilisp.core.vm.Vm;
import utilisp.gc.RootBlock;

/**
 * The variables that some speculative code reads without binding them. Speculative code binds these
 * in their symbols, and keeps all others to itself: only speculative code runs meanwhile, so nobody
 * else can look.
 */
final class SharedVariables {
  private final Vm vm;
  private final List<RootBlock> symbols = new ArrayList<>();
  private boolean changing;
  private boolean changed;

  SharedVariables(Vm vm) {
    this.vm = vm;
  }

  boolean contains(int symbol) {
    for (RootBlock block : symbols) {
      if (vm.heap.readWeak(block.words, 0) == symbol) {
        return true;
      }
    }
    return false;
  }

  /** Adds a symbol, and throws away the code that keeps it to itself. */
  void add(int symbol) {
    RootBlock block = vm.roots.newWeakBlock("shared variable", 1);
    block.words[0] = symbol;
    symbols.add(block);
    changed = true;
    changing = true;
    Linker.of(vm).definitionChanging(symbol);
    changing = false;
  }

  /** Whether code is being thrown away for this reason, which is not its own fault. */
  boolean isChanging() {
    return changing;
  }

  void beginTransaction() {
    changed = false;
  }

  /** Whether a symbol was added during this transaction, whose frames may be hiding it. */
  boolean hasChanged() {
    return changed;
  }

  void restartIfChanged() {
    if (changed) {
      throw new Restart();
    }
  }
}
