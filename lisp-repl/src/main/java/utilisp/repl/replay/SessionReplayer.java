package utilisp.repl.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import utilisp.core.replay.Replayer;
import utilisp.core.stream.FileNames;
import utilisp.core.stream.Streams;
import utilisp.core.stream.UserFile;
import utilisp.core.vm.Host;
import utilisp.core.vm.Quit;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;
import utilisp.gc.MarkerKind;
import utilisp.repl.replay.scene.Scene;
import utilisp.repl.replay.scene.SceneException;
import utilisp.repl.replay.scene.SceneLisp;
import utilisp.repl.replay.view.Listing;
import utilisp.repl.replay.view.Page;

/** What {@code (gc-replay form)} does. */
public final class SessionReplayer implements Replayer {
  /** Carries the session's own exit past the scene's Lisp, which would take it for one of its. */
  private static final class Interruption extends RuntimeException {
    private static final long serialVersionUID = 1;

    final RuntimeException exit;

    Interruption(RuntimeException exit) {
      super(null, null, false, false);
      this.exit = exit;
    }
  }

  @Override
  public void replay(Vm vm, int form, @Nullable Path page) throws IOException, Refusal {
    Replay replay = record(vm, form);
    Streams streams = Streams.of(vm);
    if (page != null) {
      UserFile.write(page, Page.of(replay.story()).getBytes(UTF_8));
    } else if (vm.host.isTerminal && streams.printsToConsole()) {
      replay.step(vm.host);
    } else {
      streams.writeLines(Listing.of(replay.story()));
    }
  }

  private static Replay record(Vm vm, int form) throws Refusal {
    CollectorPlan collector = vm.heap.monitor.collector();
    Streams.of(vm).flushAll();
    Host host = vm.host.child(InputStream.nullInputStream(), vm.host.out, vm.host.err);
    try {
      SceneLisp lisp = new SceneLisp(host, collector, vm.roots.capacity, () -> poll(vm));
      Scene scene = lisp.evaluate("a form", vm, form);
      if (scene == null) {
        throw new Refusal("the form failed, so there is nothing to replay");
      }
      MarkerKind marker = collector.marks() ? vm.heap.options.marker() : null;
      return new Studio(collector).record(scene, collector, marker);
    } catch (SceneException e) {
      throw new Refusal(String.valueOf(e.getMessage()));
    } catch (Quit quit) {
      throw new Refusal("the form quit, so there is nothing to replay");
    } catch (IOException e) {
      throw new Refusal("cannot copy the session: " + FileNames.reason(e));
    } catch (Interruption interruption) {
      throw interruption.exit;
    }
  }

  private static void poll(Vm session) {
    try {
      session.safePoints.checkInterrupt();
    } catch (Unwind | Quit exit) {
      throw new Interruption(exit);
    }
  }
}
