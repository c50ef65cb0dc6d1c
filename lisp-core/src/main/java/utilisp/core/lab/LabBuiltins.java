package utilisp.core.lab;

import java.util.List;
import utilisp.core.macro.Template;
import utilisp.core.memory.CollectorBuiltins;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;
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
      args = "x field...",
      help = "Prints the address, tag bits and named words of x, or of what its fields lead to.")
  public static int inspect(Vm vm, Args args) {
    finishCycle(vm);
    Inspection inspection = new Inspection(vm, args.get(0));
    for (int i = 1; i < args.count(); i++) {
      inspection.follow(args.get(i));
    }
    return print(vm, inspection.describe());
  }

  @Builtin(name = "shapes", help = "Prints the tree of hidden classes, with the objects of each.")
  public static int shapes(Vm vm) {
    return print(vm, ShapeTree.describe(vm));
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
    vm.heap.push(x);
    finishCycle(vm);
    return WhyAlive.explain(vm, vm.heap.pop());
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
      args = "[kind]",
      help =
          "Collects, or for the kind step does what gc-step does, and prints what each pass did.")
  public static int explain(Vm vm, int kind) {
    String name = kind == Word.ABSENT || kind == Word.NIL ? "full" : BriefText.of(vm, kind);
    if (!List.of("full", "step", "scavenge").contains(name)) {
      throw vm.errors.signal(Known.ERR_ARGUMENT_TYPE, kind, "choose full, step or scavenge");
    }
    print(vm, PauseExplanation.of(vm.heap, name.equals("full") ? vm.heap::collect : vm.heap::step));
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

  /** During an incremental cycle, reading an object may move it. */
  private static void finishCycle(Vm vm) {
    if (vm.heap.isMidCycle()) {
      vm.heap.collect();
    }
  }

  private static int print(Vm vm, String text) {
    Streams.of(vm).writeLines(text);
    return Word.NIL;
  }
}
