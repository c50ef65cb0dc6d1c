package utilisp.core.library;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import utilisp.core.load.LoadBuiltins;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.stream.FileNames;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Root;
import utilisp.gc.RootScope;

/**
 * Loads a library once. {@link LibrarySearch} finds it, and {@link LoadedLibraries} keeps count.
 */
@Chapter("Loading")
public final class Require {
  private Require() {}

  /** A library counts as loaded while it is loading, so two may require each other. */
  @Builtin(
      name = "require",
      args = "name",
      help =
          "Loads name.l once, from this file's folder, UTILISP_PATH or the bundled lib; t if it"
              + " did.")
  public static boolean require(Vm vm, int nameArgument) {
    String name = Boxes.text(vm.heap, vm.check.str(nameArgument));
    LoadedLibraries loaded = new LoadedLibraries(vm);
    LibrarySearch search = new LibrarySearch(vm, name);
    LibrarySearch.Found file = search.find();
    if (file != null) {
      return !loaded.hasFile(name, file.real()) && load(vm, name, file.real(), read(vm, file));
    }
    if (loaded.hasName(name)) {
      return false;
    }
    Source bundled = bundled(name);
    if (bundled == null) {
      byte[] fileName = LibrarySearch.fileName(name).getBytes(StandardCharsets.UTF_8);
      throw FileNames.refusal(vm, fileName, "no such library" + search.tried());
    }
    return !loaded.hasBundled(name) && load(vm, name, null, bundled);
  }

  /** The bundled library that {@code require} would load for this name, if there is one. */
  public static @Nullable Source bundled(String name) {
    String file = LibrarySearch.bundledFile(name);
    return file == null ? null : Library.bundled(file);
  }

  private static Source read(Vm vm, LibrarySearch.Found file) {
    return LoadBuiltins.read(vm, file.shown(), file.path());
  }

  private static boolean load(Vm vm, String name, @Nullable Path file, Source source) {
    LoadedLibraries loaded = new LoadedLibraries(vm);
    try (RootScope scope = vm.openScope()) {
      Root entry = scope.hold(loaded.add(name, file));
      boolean finished = false;
      try {
        // What is loaded only once must be public, even if package-load asked for it.
        scope.bind(vm.symbol(Known.INTERN), vm.codes.builtin(Codes.builtinNumber("intern")));
        if (file == null && isOfTheLanguage(name)) {
          Library.loadShielded(vm, source);
        } else {
          Loader.load(vm, source);
        }
        finished = true;
      } finally {
        if (!finished) {
          loaded.remove(entry.get());
        }
      }
      return true;
    }
  }

  /** What lies directly in the bundled {@code lib} extends the language; the rest are programs. */
  private static boolean isOfTheLanguage(String name) {
    String file = LibrarySearch.bundledFile(name);
    return file != null && !file.contains("/");
  }
}
