package utilisp.core.compile.hot;

import utilisp.core.compile.run.Entry;
import utilisp.core.compile.run.Linker;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.Restart;
import utilisp.core.vm.Vm;

/**
 * The way from ordinary code into speculative code. It keeps the arguments, and if the speculation
 * is given up, makes the call again the ordinary way. The first attempt has changed nothing that
 * anyone can see, so only the clock can tell.
 */
final class Transaction extends Entry {
  private final Vm vm;
  private final Linker linker;
  private final SharedVariables shared;
  private final HotSpot spot;
  private final Entry code;

  Transaction(Vm vm, SharedVariables shared, HotSpot spot, Entry code) {
    this.vm = vm;
    this.linker = Linker.of(vm);
    this.shared = shared;
    this.spot = spot;
    this.code = code;
  }

  @Override
  public int call(int sp, int a, int b, int c, int d) {
    if (sp > vm.safePoints.limit) {
      return spot.fallback().call(sp, a, b, c, d); // Polls, so that waiting work costs no restart.
    }
    int count = linker.push(sp, spot.name(), spot.source(), a, b, c, d);
    int top = sp + CallStack.FRAME_WORDS + count;
    int targets = vm.exits.mark();
    shared.beginTransaction();
    vm.speculating = true;
    try {
      return code.call(top, a, b, c, d);
    } catch (Restart restart) {
      vm.exits.resetTo(top, targets);
    } finally {
      vm.speculating = false;
    }
    if (!shared.hasChanged()) {
      spot.stopSpeculating();
    }
    return vm.interpreter.apply(sp, count);
  }
}
