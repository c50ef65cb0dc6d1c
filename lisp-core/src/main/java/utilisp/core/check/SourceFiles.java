package utilisp.core.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import utilisp.core.library.Require;
import utilisp.core.load.Source;
import utilisp.core.stream.FileNames;
import utilisp.core.vm.Host;

/**
 * Finds and reads the files that are checked. The confined Lisp has no access to any; all its text
 * comes from here. A file whose content has not changed is the same object each time.
 */
public final class SourceFiles {
  private static final String SUFFIX = ".l";
  private static final int MAX_BYTES = 1 << 26;

  private record Decoded(ByteBuffer raw, SourceFile file) {}

  private final Host host;
  private final Map<Path, Decoded> decoded = new HashMap<>();
  private final Map<String, Optional<SourceFile>> bundled = new HashMap<>();

  /** What an editor holds in place of files, by their real paths. */
  private final Map<Path, Decoded> unsaved = new HashMap<>();

  /** The host gives the working directory, the encoding and the search path of libraries. */
  public SourceFiles(Host host) {
    this.host = host;
  }

  /** Has an editor's text stand for the file at an absolute path, which need not exist. */
  public SourceFile setUnsaved(Path path, String text) {
    byte[] raw = text.replace('\0', ' ').getBytes(UTF_8);
    try {
      return decode(unsaved, path, path, raw, UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void dropUnsaved(Path path) {
    unsaved.remove(real(path));
  }

  /** Reads a file, which findings will call by this name. */
  public SourceFile read(Path name) throws IOException {
    Path path = host.directory.resolve(name);
    Decoded edited = unsaved.get(real(path));
    return edited != null
        ? edited.file()
        : decode(decoded, name, path, content(path), host.sourceEncoding);
  }

  private static SourceFile decode(
      Map<Path, Decoded> cache, Path name, Path path, byte[] raw, @Nullable Charset encoding)
      throws IOException {
    Decoded known = cache.get(real(path));
    if (known == null || !known.raw().equals(ByteBuffer.wrap(raw))) {
      Source source = Source.decode(name.toString(), path, raw.clone(), encoding);
      known = new Decoded(ByteBuffer.wrap(raw), new SourceFile(source, path));
      cache.put(real(path), known);
    }
    return known.file();
  }

  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException notThere) {
      return path.normalize();
    }
  }

  private static byte[] content(Path path) throws IOException {
    try (InputStream in = FileNames.openForReading(path)) {
      byte[] raw = in.readNBytes(MAX_BYTES);
      if (raw.length == MAX_BYTES) {
        throw new IOException("too large to check");
      }
      return raw;
    }
  }

  /** What {@code (require name)} would load in a file. */
  @Nullable SourceFile library(String name, SourceFile from) {
    List<String> folders = new ArrayList<>();
    Path path = from.path();
    if (path != null && Files.isSymbolicLink(path)) {
      folders.add(String.valueOf(real(path).getParent()));
    }
    folders.add(folderOf(from).toString());
    String searchPath = Objects.requireNonNullElse(host.getenv("UTILISP_PATH"), "");
    folders.addAll(Arrays.asList(searchPath.split(File.pathSeparator)));
    for (String folder : folders) {
      SourceFile file = folder.isEmpty() ? null : find(folder, name + SUFFIX);
      file = file == null && name.endsWith(SUFFIX) ? find(folder, name) : file;
      if (file != null) {
        return file;
      }
    }
    return bundled.computeIfAbsent(name, SourceFiles::readBundled).orElse(null);
  }

  private static Optional<SourceFile> readBundled(String name) {
    return Optional.ofNullable(Require.bundled(name)).map(source -> new SourceFile(source, null));
  }

  /**
   * What {@code (exfile name)} may mean in a file. The working directory of a run is not known, so
   * this tries the file's folder, ours, and the folders above the file; and for a program that has
   * been moved, the last part of the name alone.
   */
  @Nullable SourceFile loadedBy(String name, SourceFile from) {
    String folder = folderOf(from).toString();
    SourceFile file = find(folder, name);
    file = file != null ? file : find(host.directory.toString(), name);
    for (Path above = folderOf(from).getParent(); file == null && above != null; ) {
      file = find(above.toString(), name);
      above = above.getParent();
    }
    return file != null ? file : find(folder, new File(name).getName());
  }

  /** The programs in a file's folder, and those in the folder above that name the file. */
  List<SourceFile> neighbours(SourceFile file) {
    Path folder = folderOf(file);
    List<SourceFile> neighbours = new ArrayList<>(programsIn(folder));
    if (folder.getParent() != null) {
      String stem = new File(file.text.name()).getName().replaceFirst("\\.l$", "");
      String name = folder.getFileName() + "/" + stem;
      programsIn(folder.getParent()).stream()
          .filter(f -> f.mentions(name))
          .forEach(neighbours::add);
    }
    return neighbours;
  }

  private List<SourceFile> programsIn(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(SourceFiles::isProgramName)
          .sorted()
          .flatMap(entry -> Stream.ofNullable(readIfRegular(entry)))
          .toList();
    } catch (IOException | UncheckedIOException unreadable) {
      return List.of();
    }
  }

  /** Whether a folder's entry is named like a program, and is not hidden. */
  public static boolean isProgramName(Path entry) {
    String name = String.valueOf(entry.getFileName());
    return name.endsWith(SUFFIX) && !name.startsWith(".");
  }

  Path folderOf(SourceFile file) {
    Path path = file.path();
    return path == null || path.getParent() == null ? host.directory : path.getParent();
  }

  private @Nullable SourceFile find(String folder, String name) {
    try {
      return readIfRegular(host.directory.resolve(folder).resolve(name).normalize());
    } catch (InvalidPathException impossibleName) {
      return null;
    }
  }

  /** A device or a pipe is never opened on a program's word: reading it might not end. */
  private @Nullable SourceFile readIfRegular(Path path) {
    if (!unsaved.containsKey(real(path)) && !Files.isRegularFile(path)) {
      return null;
    }
    try {
      return read(path.startsWith(host.directory) ? host.directory.relativize(path) : path);
    } catch (IOException unreadable) {
      return null;
    }
  }
}
