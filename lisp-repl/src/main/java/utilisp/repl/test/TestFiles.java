package utilisp.repl.test;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import utilisp.core.stream.FileNames;
import utilisp.repl.UsageException;

/** Finds the test programs under the paths that a user names. */
final class TestFiles {
  private static final String SUFFIX = ".l";
  private static final String USUAL_FOLDER = "tests";

  /**
   * A file that lists, one a line, the entries of its folder that hold no test programs: {@code *}
   * is all of them, and {@code !NAME} an exception.
   */
  private static final String IGNORE_FILE = ".testignore";

  private final Path directory;
  private final Set<Path> seen = new HashSet<>();
  private final List<String> names = new ArrayList<>();

  private TestFiles(Path directory) {
    this.directory = directory;
  }

  /** Each file once, in the order of the paths and then of the names, as the user would call it. */
  static List<String> under(List<String> paths, Path directory) {
    TestFiles files = new TestFiles(directory);
    String usual = Files.isDirectory(directory.resolve(USUAL_FOLDER)) ? USUAL_FOLDER : ".";
    for (String path : paths.isEmpty() ? List.of(usual) : paths) {
      try {
        files.add(Path.of(path));
      } catch (IOException e) {
        throw new UsageException("cannot read " + path + ": " + FileNames.reason(e));
      } catch (InvalidPathException e) {
        throw new UsageException("cannot read " + path + ": " + e.getReason());
      }
    }
    return files.names;
  }

  /** A file below the folder is named from there. */
  static String shortName(Path file, Path folder) {
    Path plain = file.normalize();
    return (plain.startsWith(folder) ? folder.relativize(plain) : plain).toString();
  }

  private void add(Path name) throws IOException {
    Path path = directory.resolve(name);
    if (!seen.add(path.toRealPath())) {
      return;
    }
    if (!Files.isDirectory(path)) {
      names.add(name.toString());
      return;
    }
    Path ignoreFile = path.resolve(IGNORE_FILE);
    List<String> ignored = Files.exists(ignoreFile) ? Files.readAllLines(ignoreFile) : List.of();
    try (Stream<Path> entries = Files.list(path)) {
      for (Path entry : entries.sorted().toList()) {
        String last = entry.getFileName().toString();
        if (!isIgnored(last, ignored) && (isProgram(entry) || Files.isDirectory(entry))) {
          addEntry(name.toString().equals(".") ? Path.of(last) : name.resolve(last));
        }
      }
    }
  }

  /** An entry that cannot be found fails when it is run, and stops no other. */
  private void addEntry(Path name) throws IOException {
    if (Files.exists(directory.resolve(name))) {
      add(name);
    } else {
      names.add(name.toString());
    }
  }

  /** A link that leads nowhere counts, so that its tests are missed aloud. */
  private static boolean isProgram(Path entry) {
    return Ascii.toLowerCase(entry.getFileName().toString()).endsWith(SUFFIX)
        && (Files.isRegularFile(entry) || !Files.exists(entry));
  }

  private static boolean isIgnored(String name, List<String> lines) {
    boolean listed = name.startsWith(".") || lines.contains(name) || lines.contains("*");
    return listed && !lines.contains("!" + name);
  }
}
