package utilisp.core.compile.hot;

import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.run.Linker;
import utilisp.core.vm.Restart;
import utilisp.core.vm.Vm;
import utilisp.gc.StoreWatcher;

/**
 * Runs a macro expander that the program itself might never have run, and stops it before it does
 * anything that could be noticed: at a form that {@link Purity} has forbidden, at a store into a
 * cons that it did not make, at an error, or when it seems not to end.
 */
record Trial(Vm vm, DatumPool pool, Purity purity) {
  private static final int MOST_STEPS = 1_000_000;

  Datum run(Datum expander, Datum forms) {
    int top = vm.roots.top;
    int targets = vm.exits.mark();
    Warden warden = new Warden();
    Linker linker = Linker.of(vm);
    vm.safePoints.supervise(warden);
    vm.heap.setWatcher(warden);
    try {
      return pool.of(vm.call(expander.word(), forms.word()));
    } catch (Restart restart) {
      vm.exits.resetTo(top, targets);
      throw new Refusal("a macro call that has effects, or fails");
    } finally {
      vm.heap.setWatcher(linker);
      vm.safePoints.supervise(null);
    }
  }

  /** All that the expander can reach and did not make is in the pool. */
  private final class Warden implements Runnable, StoreWatcher {
    private int steps;

    /** The interpreter polls before each compound form, with that form on top of the stack. */
    @Override
    public void run() {
      Datum form = pool.find(vm.roots.stack[vm.roots.top - 1]);
      if (++steps > MOST_STEPS || (form != null && purity.forbids(form))) {
        throw new Restart();
      }
    }

    @Override
    public void consChanging(int cons) {
      if (pool.find(cons) != null) {
        throw new Restart();
      }
    }

    @Override
    public void definitionChanging(int symbol) {
      throw new Restart();
    }
  }
}
