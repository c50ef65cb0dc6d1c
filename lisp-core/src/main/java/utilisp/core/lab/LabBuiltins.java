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
    boolean onTerminal = Streams.of(vm).printsToConsole();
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
  public static void finishCycle(Vm vm) {
    if (vm.heap.isMidCycle()) {
      vm.heap.collect();
    }
  }

  /** Writes to {@code standard-output}, and returns {@code nil}. */
  public static int print(Vm vm, String text) {
    Streams.of(vm).writeLines(text);
    return Word.NIL;
  }
}
