package utilisp.core.stream;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Names for the descriptors that the process has inherited, such as {@code /dev/stdout}.
 *
 * <p>Linux opens the file behind such a name afresh, with a position of its own, and empties it if
 * asked. That would destroy a log to which the shell appends. So standard output and error are
 * written through the descriptors themselves, and any other at the end of its file.
 */
final class Descriptors {
  private static final String OUTPUT = "1";
  private static final String ERROR = "2";

  private Descriptors() {}

  /** Null unless the path names a descriptor, directly or through links. */
  static @Nullable OutputStream openNamed(Path path) throws IOException {
    return open(path, namedBy(path));
  }

  /** The same, and also for any other name of the file behind standard output or error. */
  static @Nullable OutputStream openNamedOrSame(Path path) throws IOException {
    return open(path, behind(path));
  }

  static boolean isInherited(Path path) {
    return behind(path) != null;
  }

  private static @Nullable OutputStream open(Path path, @Nullable String number)
      throws IOException {
    if (number == null) {
      return null;
    }
    return switch (number) {
      case OUTPUT -> new Borrowed(FileDescriptor.out);
      case ERROR -> new Borrowed(FileDescriptor.err);
      default -> Files.newOutputStream(path, StandardOpenOption.APPEND);
    };
  }

  private static @Nullable String behind(Path path) {
    String number = namedBy(path);
    if (number != null) {
      return number;
    }
    return isFileOf(OUTPUT, path) ? OUTPUT : isFileOf(ERROR, path) ? ERROR : null;
  }

  private static boolean isFileOf(String number, Path path) {
    try {
      return Files.isRegularFile(path) && Files.isSameFile(path, Path.of("/dev/fd", number));
    } catch (IOException _) {
      return false;
    }
  }

  private static @Nullable String namedBy(Path name) {
    try {
      Path path = name.toAbsolutePath();
      for (int links = 0; links < UserFile.MOST_LINKS && Files.isSymbolicLink(path); links++) {
        if (Files.isSameFile(path.resolveSibling("."), Path.of("/dev/fd"))) {
          return String.valueOf(path.getFileName());
        }
        path = path.resolveSibling(Files.readSymbolicLink(path));
      }
      return null;
    } catch (IOException _) {
      return null; // A system without /dev/fd has no such names.
    }
  }

  /** Closing it leaves the descriptor open for the rest of the process. */
  private static final class Borrowed extends FileOutputStream {
    Borrowed(FileDescriptor descriptor) {
      super(descriptor);
    }

    @Override
    public void close() {}
  }
}
