package utilisp.core.lab;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.toplevel.Console;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.verify.HeapVerifier;

/** What the REPL says of the collector before a prompt: that it is under test, or has changed. */
public final class PromptNotes {
  private static final long NO_FORM_YET = -1;

  private final Vm vm;
  private CollectorPlan collector;
  private long pausesBeforeForm = NO_FORM_YET;
  private boolean toldOfWaitingMove;

  private PromptNotes(Vm vm) {
    this.vm = vm;
    this.collector = vm.heap.monitor.collector();
  }

  public static PromptNotes of(Vm vm) {
    PromptNotes notes = vm.parts.get(PromptNotes.class);
    return notes == null ? vm.parts.put(PromptNotes.class, new PromptNotes(vm)) : notes;
  }

  /** Call this once before each form that a person types. */
  public void show(Console person) {
    for (String note : next()) {
      person.note(note);
    }
  }

  List<String> next() {
    List<String> notes = new ArrayList<>();
    Heap heap = vm.heap;
    if (!collector.equals(heap.monitor.collector())) {
      collector = heap.monitor.collector();
      notes.add("now on the " + collector.heapName() + " heap, under " + collector.collectorName());
    }
    if (vm.moves.isWaiting() && !toldOfWaitingMove) {
      notes.add("gc-use waits for the calls in progress to end; (toplevel) ends them");
    }
    toldOfWaitingMove = vm.moves.isWaiting();
    List<String> checks = checksInForce(heap);
    if (!checks.isEmpty()) {
      long caused = heap.monitor.pauses() - pausesBeforeForm;
      String count = pausesBeforeForm == NO_FORM_YET ? "on" : Units.count(caused, "collection");
      notes.add(String.join(", ", checks) + ": " + count);
    }
    pausesBeforeForm = heap.monitor.pauses();
    return notes;
  }

  private static List<String> checksInForce(Heap heap) {
    List<String> checks = new ArrayList<>();
    if (heap.stress() > 0) {
      checks.add("gc-stress " + heap.stress());
    }
    for (GcListener listener : heap.monitor.listeners()) {
      if (listener instanceof HeapVerifier) {
        checks.add("gc-verify");
      }
    }
    return checks;
  }
}
