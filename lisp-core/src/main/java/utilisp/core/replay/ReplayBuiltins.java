package utilisp.core.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.ServiceLoader;
import utilisp.core.macro.Template;
import utilisp.core.stream.FileNames;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** The macro that replays a collection of a form's data. */
@Chapter("The GC laboratory")
public final class ReplayBuiltins {
  private static final String RUN = "gc-replay:run";

  private ReplayBuiltins() {}

  @Builtin(
      name = "gc-replay",
      args = "form [html-file]",
      macro = true,
      help =
          "Replays, write by write, a collection of what the form makes in a copy of the session.")
  public static int expand(Vm vm, int forms) {
    Heap heap = vm.heap;
    int rest = heap.isCons(forms) ? heap.cdr(forms) : Word.T;
    if (rest != Word.NIL && !(heap.isCons(rest) && heap.cdr(rest) == Word.NIL)) {
      throw vm.errors.count();
    }
    Template call = new Template(vm).open().add(vm.codes.builtinNamed(RUN));
    return call.quote(heap.car(forms)).splice(rest).close().build();
  }

  @Builtin(
      name = RUN,
      args = "form [html-file]",
      hidden = true,
      help = "Does the work of gc-replay; returns the file, or nil.")
  public static int run(Vm vm, int form, int file) {
    boolean hasPage = file != Word.ABSENT && file != Word.NIL;
    byte[] name = hasPage ? Boxes.bytes(vm.heap, vm.check.str(file)) : new byte[0];
    // The copy that evaluates the form is beyond a host's limits, as a command would be.
    Replayer replayer =
        vm.host.allowsCommands ? ServiceLoader.load(Replayer.class).findFirst().orElse(null) : null;
    if (replayer == null) {
      throw vm.errors.signal(Known.ERR_IO, form, "gc-replay works only under the utilisp command");
    }
    try (RootScope scope = vm.openScope()) {
      Root heldForm = scope.hold(form);
      Root heldFile = scope.hold(hasPage ? file : Word.NIL);
      try {
        replayer.replay(vm, form, hasPage ? page(vm, name) : null);
        return heldFile.get();
      } catch (IOException e) {
        throw FileNames.refusal(vm, name, FileNames.reason(e));
      } catch (Replayer.Refusal refusal) {
        throw vm.errors.signal(Known.ERR_ARGUMENT_TYPE, heldForm.get(), refusal.getMessage());
      }
    }
  }

  private static Path page(Vm vm, byte[] name) throws IOException {
    Path path = FileNames.resolve(vm, name);
    if (new String(name, UTF_8).toLowerCase(Locale.ROOT).endsWith(".l") && Files.exists(path)) {
      throw new IOException("it is a Lisp program, and the page would replace it");
    }
    return path;
  }
}
