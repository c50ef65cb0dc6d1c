package utilisp.core.lab;

import utilisp.core.macro.Template;
import utilisp.core.memory.CollectorBuiltins;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;
import utilisp.gc.PauseKind;
import utilisp.gc.Word;

/** The functions that print what the heap, the collector or a computation is doing. */
@Chapter("The GC laboratory")
public final class LabBuiltins {
  private LabBuiltins() {}

  @Builtin(name = "room", help = "Prints the heap's use by region and by type.")
  public static int room(Vm vm) {
    return print(vm, Room.describe(vm.heap));
  }

  @Builtin(
      name = "heap-map",
      help = "Draws the heap: its regions, and what is live, dead and free.")
  public static int heapMap(Vm vm) {
    boolean onTerminal = Streams.of(vm).output(Word.ABSENT) == Streams.of(vm).console();
    return print(vm, HeapMap.draw(vm.heap, onTerminal && vm.host.showsColour()));
  }

  @Builtin(
      name = "inspect",
      args = "x",
      help = "Prints the address, region, tag bits and raw words of x.")
  public static int inspect(Vm vm, int x) {
    return print(vm, Inspection.describe(vm, settled(vm, x)));
  }

  @Builtin(
      name = "why-alive",
      args = "x",
      help = "Prints a shortest path from a root to x, and another if x has a second holder.")
  public static int whyAlive(Vm vm, int x) {
    return print(vm, whyAliveText(vm, x));
  }

  /**
   * What {@code why-alive} prints. A top cell of the stack that holds x is no root. May collect.
   */
  public static String whyAliveText(Vm vm, int x) {
    return WhyAlive.explain(vm, settled(vm, x));
  }

  @Builtin(
      name = "heap-top",
      args = "[n]",
      help = "Prints the n holders that retain the most memory; 10 by default.")
  public static int heapTop(Vm vm, int count) {
    int rows = count == Word.ABSENT ? HeapTop.USUAL_ROWS : vm.check.count(count);
    return print(vm, HeapTop.describe(vm, rows));
  }

  @Builtin(
      name = "heap-snapshot",
      help = "The live data's sizes by holder and by type, for heap-diff; it keeps nothing alive.")
  public static int heapSnapshot(Vm vm) {
    return HeapSnapshot.take(vm);
  }

  @Builtin(
      name = "heap-diff",
      args = "snapshot",
      help = "Prints what has grown since the snapshot, by holder and by type.")
  public static int heapDiff(Vm vm, int snapshot) {
    return print(vm, HeapSnapshot.of(vm, snapshot).describeGrowth());
  }

  @Builtin(
      name = "gc-use",
      args = "collector [heap]",
      help = "Moves the session to another collector, once the top-level form has returned.")
  public static int use(Vm vm, int collector, int heap) {
    CollectorPlan kind = CollectorSwitch.of(vm).find(collector, heap);
    CollectorSwitch.of(vm).request(kind);
    return namesOf(vm, kind);
  }

  @Builtin(name = "gc-name", help = "The heap and the collector in use, as in (utilisp morris).")
  public static int name(Vm vm) {
    return namesOf(vm, vm.heap.monitor.collector());
  }

  private static int namesOf(Vm vm, CollectorPlan kind) {
    int rest = vm.list(vm.symbols.intern(kind.collectorName()));
    vm.heap.push(rest);
    int heapName = vm.symbols.intern(kind.heapName());
    return vm.heap.cons(heapName, vm.heap.pop());
  }

  @Builtin(
      name = "gc-explain",
      help = "Collects, and prints what each pass did and how long it took.")
  public static int explain(Vm vm) {
    print(vm, PauseExplanation.ofCollection(vm.heap));
    CollectorBuiltins.afterPause(vm);
    return Word.NIL;
  }

  @Builtin(
      name = "profile",
      args = "form",
      macro = true,
      help = "The form's value, after printing its time and allocation by function.")
  public static int profile(Vm vm, int forms) {
    if (!vm.heap.isCons(forms)) {
      throw vm.errors.count();
    }
    Template form = new Template(vm).open(Known.PROGN);
    form.open().add(vm.codes.builtin(Codes.builtinNumber("profile:start"))).close();
    form.open(Known.UNWIND_PROTECT).open(Known.PROGN).splice(forms).close();
    form.open().add(vm.codes.builtin(Codes.builtinNumber("profile:stop"))).close();
    return form.close().close().build();
  }

  @Builtin(name = "profile:start", help = "Starts a profile, as profile does before its form.")
  public static int startProfile(Vm vm) {
    Profiles.of(vm).enter();
    return Word.NIL;
  }

  @Builtin(
      name = "profile:stop",
      help = "Ends the profile that profile:start began, and prints it.")
  public static int stopProfile(Vm vm) {
    String report = Profiles.of(vm).leave();
    return report == null ? Word.NIL : print(vm, report);
  }

  /** Finishes an incremental cycle, during which reading an object would move it. */
  private static int settled(Vm vm, int x) {
    vm.heap.push(x);
    if (vm.heap.monitor.latestKind() == PauseKind.STEP) {
      vm.heap.collect();
    }
    return vm.heap.pop();
  }

  private static int print(Vm vm, String text) {
    Streams.of(vm).writeLines(text);
    return Word.NIL;
  }
}
