package utilisp.core.memory;

import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * Ties the variables {@code gc-hook} and {@code extendheap-ratio} to the collector.
 *
 * <p>A pause happens inside an allocator, where no Lisp may run, so it only notes that a call is
 * owed; the next safe point makes it. Pauses during the hook owe none, or a hook that allocates
 * could go on for ever.
 */
public final class GcHook implements GcListener, Runnable {
  private static final int MAX_PERCENT = 100;

  private final Vm vm;

  /** The bytes that were wanted at each pause whose call is owed. */
  private final Queue<Long> owed = new ArrayDeque<>();

  private long requestedBytes;
  private boolean running;

  private GcHook(Vm vm) {
    this.vm = vm;
  }

  public static void install(Vm vm) {
    vm.heap.monitor.addListener(vm.parts.put(GcHook.class, new GcHook(vm)));
  }

  static GcHook of(Vm vm) {
    return Objects.requireNonNull(vm.parts.get(GcHook.class));
  }

  /** A full collection, which the hook will be told was for so many bytes. */
  void collect(long bytes) {
    requestedBytes = bytes;
    try {
      vm.heap.collect();
    } finally {
      requestedBytes = 0;
    }
  }

  /** Makes the calls that are owed; returns the last one's value, or {@code nil}. */
  int callOwed() {
    int value = Word.NIL;
    while (!running && !owed.isEmpty()) {
      long bytes = owed.remove();
      if (hook() != Word.UNBOUND) {
        value = call(bytes);
      }
    }
    return value;
  }

  private int call(long bytes) {
    running = true;
    try (RootScope scope = vm.openScope()) {
      int wanted = Boxes.newInteger(vm.heap, bytes);
      int hook = hook();
      scope.bind(vm.symbol(Known.GC_HOOK), Word.UNBOUND);
      return vm.call(hook, wanted);
    } finally {
      running = false;
    }
  }

  private int hook() {
    return vm.heap.value(vm.symbol(Known.GC_HOOK));
  }

  @Override
  public void run() {
    callOwed();
  }

  @Override
  public void pauseStarting(Heap heap) {
    int ratio = heap.value(vm.symbol(Known.EXTENDHEAP_RATIO));
    if (Word.isFixnum(ratio)) {
      heap.setGrowthPercent(Math.clamp(Word.fixnumValue(ratio), 1, MAX_PERCENT));
    }
  }

  @Override
  public void pauseEnded(Heap heap, GcEvent event) {
    if (!running && hook() != Word.UNBOUND) {
      owed.add(Math.max(requestedBytes, event.wantedBytes()));
      vm.safePoints.request(this);
    }
  }
}
