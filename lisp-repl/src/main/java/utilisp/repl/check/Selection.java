package utilisp.repl.check;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Stream;
import utilisp.core.check.SourceFile;
import utilisp.core.check.SourceFiles;
import utilisp.core.stream.FileNames;
import utilisp.core.vm.Host;
import utilisp.repl.Complaints;

/** The files under the paths that a user names. One that cannot be read does not stop the rest. */
final class Selection {
  final SourceFiles reader;

  /** Each once, in the order of the paths and then of the names. */
  final Set<SourceFile> files = new LinkedHashSet<>();

  private final Host host;
  private final Set<Path> folders = new HashSet<>();
  private boolean complete = true;

  Selection(Host host) {
    this.host = host;
    this.reader = new SourceFiles(host);
  }

  void add(String path) {
    try {
      add(Path.of(path));
    } catch (InvalidPathException e) {
      refuse(path, e.getReason());
    }
  }

  private void add(Path name) {
    Path path = host.directory.resolve(name);
    try {
      if (!Files.isDirectory(path)) {
        files.add(reader.read(name));
      } else if (folders.add(path.toRealPath())) {
        addEntries(name, path);
      }
    } catch (IOException e) {
      refuse(name.toString(), FileNames.reason(e));
    }
  }

  private void addEntries(Path name, Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path entry : entries.sorted().toList()) {
        String last = entry.getFileName().toString();
        boolean wanted =
            Files.isDirectory(entry)
                ? !last.startsWith(".")
                : SourceFiles.isProgramName(entry) && Files.isRegularFile(entry);
        if (wanted) {
          add(name.toString().equals(".") ? Path.of(last) : name.resolve(last));
        }
      }
    }
  }

  private void refuse(String path, String reason) {
    Complaints.say(host, "cannot read " + path + ": " + reason);
    complete = false;
  }

  boolean isComplete() {
    return complete;
  }
}
