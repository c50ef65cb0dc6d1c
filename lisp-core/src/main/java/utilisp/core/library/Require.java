package utilisp.core.library;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringTokenizer;
import utilisp.core.list.Searching;
import utilisp.core.load.LoadBuiltins;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.stream.FileNames;
import utilisp.core.text.Strings;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Global;
import utilisp.core.vm.Known;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** Finds a library by its name, and loads it once. */
@Chapter("Loading")
public final class Require {
  private static final String SEARCH_PATH = "UTILISP_PATH";

  private Require() {}

  /** A library counts as loaded while it is loading, so two may require each other. */
  @Builtin(
      name = "require",
      args = "name",
      help =
          "Loads name.l once, from this file's folder, UTILISP_PATH or the bundled lib; t if it"
              + " did.")
  public static boolean require(Vm vm, int name) {
    Heap heap = vm.heap;
    try (RootScope scope = heap.openScope()) {
      Root key = scope.hold(Strings.substring(vm, name, Word.ABSENT, Word.ABSENT));
      if (Searching.member(vm, key.get(), vm.global(Global.REQUIRED)) != Word.NIL) {
        return false;
      }
      Source source = find(vm, Boxes.text(heap, key.get()) + ".l");
      vm.setGlobal(Global.REQUIRED, heap.cons(key.get(), vm.global(Global.REQUIRED)));
      // What is loaded only once must be public, even if package-load asked for it.
      scope.bind(vm.symbol(Known.INTERN), vm.codes.builtin(Codes.builtinNumber("intern")));
      try {
        Loader.load(vm, source);
      } catch (Unwind failure) {
        vm.setGlobal(
            Global.REQUIRED,
            Searching.delq(vm, key.get(), vm.global(Global.REQUIRED), Word.ABSENT));
        throw failure;
      }
      return true;
    }
  }

  private static Source find(Vm vm, String file) {
    List<String> candidates = vm.host.allowsFiles ? candidates(vm, file) : List.of();
    for (String candidate : candidates) {
      if (exists(vm, candidate)) {
        return LoadBuiltins.read(vm, candidate.getBytes(StandardCharsets.UTF_8));
      }
    }
    Source bundled =
        file.contains("..") || file.startsWith("system/") ? null : Library.bundled(file);
    if (bundled == null) {
      String tried = candidates.isEmpty() ? "" : "; tried " + String.join(", ", candidates);
      throw FileNames.refusal(vm, file.getBytes(StandardCharsets.UTF_8), "no such library" + tried);
    }
    return bundled;
  }

  /** Outside any file, the requiring file's folder is the working directory. */
  private static List<String> candidates(Vm vm, String file) {
    if (new File(file).isAbsolute()) {
      return List.of(file);
    }
    List<String> candidates = new ArrayList<>();
    SourcePlace place = vm.place;
    candidates.add(
        new File(place == null ? null : new File(place.file()).getParent(), file).getPath());
    StringTokenizer folders =
        new StringTokenizer(
            Objects.requireNonNullElse(vm.host.getenv(SEARCH_PATH), ""), File.pathSeparator);
    while (folders.hasMoreTokens()) {
      candidates.add(new File(folders.nextToken(), file).getPath());
    }
    return candidates;
  }

  private static boolean exists(Vm vm, String name) {
    try {
      return Files.isRegularFile(FileNames.resolve(vm, name));
    } catch (IOException impossibleName) {
      return false;
    }
  }
}
