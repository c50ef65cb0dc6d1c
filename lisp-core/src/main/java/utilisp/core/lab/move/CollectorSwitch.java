package utilisp.core.lab.move;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.lab.PromptNotes;
import utilisp.core.lab.Units;
import utilisp.core.memory.CollectorChoice;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.CollectorPlan;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.MarkerKind;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.Succession;
import utilisp.gc.Word;

/** {@code gc-use}: moves a running Lisp to the heap of another collector. */
final class CollectorSwitch {
  /** One part in so many of the new heap must still be free. */
  private static final int SPARE_PARTS = 64;

  private final Vm vm;

  /** The one that the session began with, which not every collector on the way can take. */
  private final @Nullable MarkerKind marker;

  private CollectorSwitch(Vm vm) {
    this.vm = vm;
    this.marker = vm.heap.options.marker();
    PromptNotes.of(vm); // So that it knows the first collector, even before the first prompt.
  }

  static CollectorSwitch of(Vm vm) {
    CollectorSwitch part = vm.parts.get(CollectorSwitch.class);
    return part == null ? vm.parts.put(CollectorSwitch.class, new CollectorSwitch(vm)) : part;
  }

  /** The collector that two symbols name. Without a heap, the present one is preferred. */
  CollectorPlan find(int collector, int heap) {
    String name = nameOf(collector);
    String heapName = heap == Word.ABSENT || heap == Word.NIL ? null : nameOf(heap);
    String presentHeap = vm.heap.monitor.collector().heapName();
    Set<String> heaps = new LinkedHashSet<>();
    Set<String> collectors = new LinkedHashSet<>();
    CollectorPlan found = null;
    for (CollectorPlan kind : CollectorChoice.of(vm)) {
      heaps.add(kind.heapName());
      if (heapName == null || heapName.equals(kind.heapName())) {
        collectors.add(kind.collectorName());
        if (kind.collectorName().equals(name)
            && (found == null || kind.heapName().equals(presentHeap))) {
          found = kind;
        }
      }
    }
    if (collectors.isEmpty()) {
      throw refusal(heap, "there is no such heap", heaps);
    } else if (found == null) {
      String owner = heapName == null ? "there is" : "the " + heapName + " heap has";
      throw refusal(collector, owner + " no such collector", collectors);
    }
    return found;
  }

  private String nameOf(int symbol) {
    return Boxes.text(vm.heap, vm.heap.name(vm.check.symbol(symbol)));
  }

  private RuntimeException refusal(int culprit, String problem, Set<String> choices) {
    return vm.errors.signal(
        Known.ERR_ARGUMENT_TYPE, culprit, problem + "; choose from " + String.join(", ", choices));
  }

  /** Has the move made when the top-level form has returned. */
  void request(CollectorPlan collector) {
    boolean isThere = collector.equals(vm.heap.monitor.collector());
    vm.moves.request(isThere ? null : () -> moveTo(collector));
  }

  private void moveTo(CollectorPlan collector) {
    vm.moves.warnUsers();
    vm.heap.collect();
    long liveBytes = vm.heap.usedBytes();
    try {
      copyTo(collector);
    } catch (OutOfSpaceException _) {
      stay(
          "%s of live data do not fit under %s in a heap of %s (--max-heap sets the limit)"
              .formatted(
                  Units.bytes(liveBytes), collector, Units.bytes(vm.heap.options.maxBytes())));
    } catch (OutOfMemoryError _) {
      stay("the JVM has too little memory for a second heap");
    } catch (IllegalArgumentException refusal) {
      stay(String.valueOf(refusal.getMessage()));
    }
  }

  private void copyTo(CollectorPlan collector) {
    Heap old = vm.heap;
    HeapCopy copy = new HeapCopy(vm);
    Succession succession = new Succession(old);
    boolean filled = false;
    try {
      vm.setHeap(newHeap(succession, collector, old), null, null);
      copy.fill();
      // Data that only just fit would leave the next form without room.
      vm.heap.newVector(vm.heap.memory().length / SPARE_PARTS);
      filled = true;
    } finally {
      if (!filled) {
        copy.abandon(succession);
      }
    }
    copy.commit(succession);
    // At the end of a pause, listeners meet the new heap, and release what was left behind.
    vm.heap.collect();
  }

  private Heap newHeap(Succession succession, CollectorPlan collector, Heap old) {
    long maxBytes = old.options.maxBytes();
    HeapOptions options = old.options.withSizes(Math.min(old.sizeBytes(), maxBytes), maxBytes);
    if (marker != null && collector.marks()) {
      try {
        return succession.newHeap(collector, options.withMarker(marker));
      } catch (IllegalArgumentException unsuitable) {
        // The collector's own marker will do.
      }
    }
    return succession.newHeap(collector, options.withMarker(null));
  }

  private void stay(String reason) {
    Streams.of(vm).flushAll();
    new PrintStream(vm.host.err, true, UTF_8)
        .print("gc-use: " + reason + "; staying with " + vm.heap.monitor.collector() + "\n");
  }
}
