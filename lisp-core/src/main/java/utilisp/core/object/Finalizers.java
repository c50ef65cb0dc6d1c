package utilisp.core.object;

import utilisp.core.vm.Exits;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.DueCall;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Calls the functions of finalizers and ephemerons. A pause only makes calls due; the next safe
 * point makes them, and {@code (gc)} ends with one.
 *
 * <p>The calls never nest: one that becomes due during another waits for it to end. Each is like a
 * cleanup form of the one before: if a call fails or exits, the others are still made, and then the
 * latest exit goes on its way.
 */
public final class Finalizers implements GcListener, Runnable {
  private final Vm vm;
  private boolean running;

  private Finalizers(Vm vm) {
    this.vm = vm;
  }

  public static void install(Vm vm) {
    vm.heap.monitor.addListener(new Finalizers(vm));
  }

  @Override
  public void pauseEnded(Heap heap, GcEvent event) {
    if (!running && heap.weakness.hasDueCalls()) {
      vm.safePoints.request(this);
    }
  }

  @Override
  public void run() {
    if (running) {
      return;
    }
    int base = vm.roots.top;
    int mark = vm.exits.mark();
    int builtin = vm.builtin;
    vm.heap.reserveStack(base + Exits.SUSPENSION_WORDS);
    vm.exits.suspend(base, mark, Word.NIL);
    running = true;
    try {
      while (vm.heap.weakness.hasDueCalls()) {
        vm.roots.top = base + Exits.SUSPENSION_WORDS;
        if (call(vm.heap.weakness.takeDueCall()) == Word.SIGNAL) {
          vm.exits.suspend(base, mark, Word.SIGNAL);
        }
      }
    } finally {
      running = false;
      vm.builtin = builtin;
    }
    vm.orUnwind(vm.exits.resume(base));
  }

  private int call(DueCall call) {
    try {
      return call.takesValue()
          ? vm.tryCall(call.function(), call.key(), call.value())
          : vm.tryCall(call.function(), call.key());
    } catch (Unwind unwind) {
      return Word.SIGNAL;
    }
  }
}
