package utilisp.repl.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.NoSuchFileException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.image.Images;
import utilisp.core.load.Source;
import utilisp.core.stream.FileNames;
import utilisp.core.vm.Host;
import utilisp.core.vm.Quit;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;
import utilisp.gc.MarkerKind;
import utilisp.repl.Complaints;
import utilisp.repl.ExitStatus;
import utilisp.repl.Flag;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;
import utilisp.repl.VmFactory;
import utilisp.repl.lab.OutputFile;
import utilisp.repl.replay.recording.Event;
import utilisp.repl.replay.scene.Scene;
import utilisp.repl.replay.scene.SceneException;
import utilisp.repl.replay.scene.SceneLisp;
import utilisp.repl.replay.view.Listing;
import utilisp.repl.replay.view.Page;
import utilisp.repl.replay.view.Trace;

/** {@code utilisp gc-replay}. */
public record ReplayCommand(Invocation invocation, Host host) {
  /** A scene's heap is as small as it can be, and collects only when the scene says so. */
  private static final List<Flag> MEANINGLESS_FLAGS =
      List.of(Flag.HEAP_SIZE, Flag.HEAP_KB, Flag.MAX_HEAP, Flag.RATIO, Flag.GC_STRESS);

  /** Returns the exit status. */
  public int run() {
    if (invocation.has(Flag.LIST)) {
      print(Gallery.list());
      return ExitStatus.SUCCESS;
    }
    String name = sceneName();
    OutputFile page = OutputFile.of(invocation, Flag.HTML, host);
    OutputFile trace = OutputFile.of(invocation, Flag.TRACE, host);
    try {
      boolean isFuzzCase = name.startsWith(FuzzCase.PREFIX) && !isFile(name);
      Replay replay = isFuzzCase ? recordFuzzCase(name) : record(name);
      if (replay == null) {
        return ExitStatus.FAILURE;
      }
      show(replay, page, trace);
      return isFuzzCase ? ExitStatus.SUCCESS : reportFault(replay);
    } catch (SceneException refusal) {
      Complaints.say(host, name + ": " + refusal.getMessage());
      return ExitStatus.FAILURE;
    } catch (Quit quit) {
      Complaints.say(host, name + ": the program quit before its last form returned");
      return ExitStatus.FAILURE;
    }
  }

  private String sceneName() {
    for (Flag flag : MEANINGLESS_FLAGS) {
      if (invocation.has(flag)) {
        throw new UsageException(flag + " does not apply to gc-replay, which makes its own heap");
      }
    }
    if (invocation.operands().size() != 1) {
      throw new UsageException(
          "gc-replay takes one scene: a Lisp file, a name from gc-replay --list, or fuzz:SEED");
    } else if ("all".equals(invocation.value(Flag.GC))) {
      throw new UsageException("gc-replay shows one collector at a time; name it with " + Flag.GC);
    }
    return invocation.operands().get(0);
  }

  private Replay recordFuzzCase(String name) {
    long seed;
    try {
      seed = Long.parseLong(name.substring(FuzzCase.PREFIX.length()));
    } catch (NumberFormatException _) {
      throw new UsageException("'" + name + "' should be fuzz: and the seed that gc-fuzz printed");
    }
    CollectorPlan collector = collectorFor(null);
    FuzzCase shrunk = FuzzCase.find(seed, collector, invocation.heapOptions().marker());
    return new Studio(collector).record(shrunk, collector);
  }

  /** Null if the scene's program failed, and has said so. */
  private @Nullable Replay record(String name) {
    Gallery shipped = isFile(name) ? null : Gallery.named(name);
    CollectorPlan collector = collectorFor(shipped);
    MarkerKind marker = invocation.heapOptions().marker();
    host.sourceEncoding = invocation.encoding();
    SceneLisp lisp =
        new SceneLisp(host, collector, invocation.heapOptions().stackWords(), () -> {});
    restoreImage(lisp.vm());
    Scene scene = lisp.evaluate(name, shipped == null ? read(lisp.vm(), name) : shipped.source());
    if (scene != null && shipped != null && collector != shipped.collector()) {
      // What follows the first paragraph says what to watch for under the scene's own collector.
      String about = scene.about().lines().findFirst().orElse("");
      scene = new Scene(name, about, scene.program(), scene.script());
    }
    return scene == null ? null : new Studio(collector).record(scene, collector, marker);
  }

  private boolean isFile(String name) {
    return new File(host.directory.toFile(), name).isFile();
  }

  private CollectorPlan collectorFor(@Nullable Gallery shipped) {
    boolean chosen =
        invocation.has(Flag.HEAP) || invocation.has(Flag.GC) || invocation.has(Flag.GC_TYPE);
    if (shipped == null || chosen) {
      return VmFactory.fitting(invocation, false).get(0);
    }
    CollectorPlan own = shipped.collector();
    if (invocation.has(Flag.MARK) && !own.marks()) {
      throw new UsageException(
          Flag.MARK + " does not apply to " + own.collectorName() + ", which does not mark");
    }
    return own;
  }

  private void restoreImage(Vm vm) {
    String image = invocation.image();
    try {
      if (image != null) {
        Images.restore(vm, FileNames.resolve(vm, image));
      }
    } catch (IOException e) {
      throw new UsageException("cannot open the image " + image + ": " + FileNames.reason(e));
    }
  }

  private static Source read(Vm vm, String name) {
    try {
      return Source.file(vm, name);
    } catch (NoSuchFileException _) {
      throw new UsageException(
          "there is no file and no scene '" + name + "'; gc-replay --list shows the scenes");
    } catch (IOException e) {
      throw new UsageException("cannot read " + name + ": " + FileNames.reason(e));
    }
  }

  private void show(Replay replay, @Nullable OutputFile page, @Nullable OutputFile trace) {
    if (trace != null) {
      trace.write(out -> Trace.write(replay.recording(), replay.phrasebook(), out));
    }
    if (page != null) {
      page.write(Page.of(replay.story()));
    } else if (trace == null && host.isTerminal) {
      step(replay);
    } else if (trace == null) {
      print(Listing.of(replay.story()));
    }
  }

  private int reportFault(Replay replay) {
    Event.Fault fault = replay.recording().fault();
    if (fault == null) {
      return ExitStatus.SUCCESS;
    }
    Complaints.say(host, "the collector failed, and the replay ends there: " + fault.report());
    return ExitStatus.INTERNAL;
  }

  private void step(Replay replay) {
    try {
      replay.step(host);
    } catch (IOException noTerminal) {
      print(Listing.of(replay.story()));
    }
  }

  private void print(String text) {
    new PrintStream(host.out, true, UTF_8).print(text);
  }
}
