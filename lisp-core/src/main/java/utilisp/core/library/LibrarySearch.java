package utilisp.core.library;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;
import utilisp.core.stream.FileNames;
import utilisp.core.stream.SourceInput;
import utilisp.core.stream.Streams;
import utilisp.core.test.MissedFiles;
import utilisp.core.vm.Vm;

/** One search for the file that a library's name leads to. */
final class LibrarySearch {
  /** A file as messages name it, as the search reached it, and as it is without links. */
  record Found(String shown, Path path, Path real) {}

  /** A folder as messages name it, null for the working directory, and as it is. */
  private record Folder(@Nullable String shown, Path path) {}

  private static final String SEARCH_PATH = "UTILISP_PATH";
  private static final String SUFFIX = ".l";

  private final Vm vm;
  private final String name;
  private final List<String> tried = new ArrayList<>();

  LibrarySearch(Vm vm, String name) {
    this.vm = vm;
    this.name = name;
  }

  static String fileName(String name) {
    return name.endsWith(SUFFIX) ? name : name + SUFFIX;
  }

  /** The name's file within the bundled {@code lib}, spelt in one way; null if out of bounds. */
  static @Nullable String bundledFile(String name) {
    List<String> parts = new ArrayList<>();
    for (String part : fileName(name).split("/", -1)) {
      if (part.equals("..") && !parts.isEmpty()) {
        parts.removeLast();
      } else if (!part.isEmpty() && !part.equals(".")) {
        parts.add(part);
      }
    }
    boolean inside = !name.startsWith("/") && !List.of("..", "system").contains(parts.get(0));
    return inside && !name.contains("\\") ? String.join("/", parts) : null;
  }

  @Nullable Found find() {
    if (!vm.host.allowsFiles) {
      return null;
    }
    Found found = find(name + SUFFIX);
    return found == null && name.endsWith(SUFFIX) ? find(name) : found;
  }

  /** After a search that has failed: the end of a message. */
  String tried() {
    return tried.isEmpty() ? "" : "; tried " + String.join(", ", tried);
  }

  private @Nullable Found find(String file) {
    List<Folder> folders = new ArrayList<>();
    if (new File(file).isAbsolute()) {
      folders.add(new Folder(null, vm.host.directory));
    } else {
      addLoadingFolders(folders);
      addSearchPath(folders);
    }
    for (Folder folder : folders) {
      String shown = new File(folder.shown(), file).getPath();
      tried.add(shown);
      try {
        Path path = FileNames.resolve(folder.path(), file);
        if (Files.isRegularFile(path)) {
          return new Found(shown, path, path.toRealPath());
        }
        MissedFiles.note(vm, path);
      } catch (IOException _) {
        // A name that no file can have is not found.
      }
    }
    return null;
  }

  /** The folder in which the loading file really is; then that of the link to it, if any. */
  private void addLoadingFolders(List<Folder> folders) {
    SourceInput loading = Streams.of(vm).innermostSource();
    String shown = loading == null ? null : new File(loading.name()).getParent();
    Path file = loading == null ? null : loading.path();
    if (file == null) {
      // A host may give its text the name of a file.
      addNamed(folders, shown);
    } else if (!Files.isRegularFile(file) && Files.exists(file)) {
      addNamed(folders, null); // A pipe has no neighbours.
    } else {
      if (Files.isSymbolicLink(file)) {
        addRealFolder(folders, file);
      }
      Path folder = file.resolveSibling("");
      folders.add(new Folder(leadsTo(shown, folder) ? shown : folder.toString(), folder));
    }
  }

  private static void addRealFolder(List<Folder> folders, Path link) {
    try {
      Path folder = link.toRealPath().resolveSibling("");
      folders.add(new Folder(folder.toString(), folder));
    } catch (IOException _) {
      // The file has gone since it was read.
    }
  }

  /** False once the program has changed its working directory. */
  private boolean leadsTo(@Nullable String shown, Path folder) {
    try {
      return vm.host.directory.resolve(shown == null ? "" : shown).equals(folder);
    } catch (InvalidPathException _) {
      return false;
    }
  }

  private void addSearchPath(List<Folder> folders) {
    String searchPath = vm.host.getenv(SEARCH_PATH);
    if (searchPath != null) {
      StringTokenizer names = new StringTokenizer(searchPath, File.pathSeparator);
      while (names.hasMoreTokens()) {
        addNamed(folders, names.nextToken());
      }
    }
  }

  private void addNamed(List<Folder> folders, @Nullable String shown) {
    try {
      folders.add(
          new Folder(shown, shown == null ? vm.host.directory : FileNames.resolve(vm, shown)));
    } catch (IOException _) {
      // A name that no folder can have holds no library.
    }
  }
}
