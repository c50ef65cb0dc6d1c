package utilisp.core.stream;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Writes a file that the user has named, and loses nothing but its old contents.
 *
 * <p>A plain file is replaced by renaming a finished draft, so that a crash or a full disk leaves
 * the old one whole. Symbolic links to it stay, and it keeps its owner, group, mode and extended
 * attributes. Where a draft could not keep all that (the file has hard links or another owner, or
 * its folder is closed), the file is overwritten once the new contents are complete and there is
 * room for them. A device or a pipe is just written, and {@link Descriptors} deals with names such
 * as {@code /dev/stdout}.
 */
public final class UserFile {
  /** What the new file holds. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Linux gives up after as many. */
  static final int MOST_LINKS = 40;

  private static final String IDENTITY = "unix:uid,gid,mode";
  private static final String MODE = "unix:mode";

  private UserFile() {}

  /** For output that is written bit by bit, as a log is. A plain file is emptied at once. */
  public static OutputStream open(Path path) throws IOException {
    OutputStream inherited = Descriptors.openNamedOrSame(path);
    return inherited == null ? Files.newOutputStream(path) : inherited;
  }

  public static void write(Path path, byte[] bytes) throws IOException {
    write(path, out -> out.write(bytes));
  }

  /** Asks for the content once. */
  public static void write(Path path, Content content) throws IOException {
    if (Files.isDirectory(path)) {
      throw new IOException("is a directory");
    }
    if (isStream(path)) {
      try (OutputStream out = new BufferedOutputStream(open(path))) {
        content.writeTo(out);
      }
      return;
    }
    Path target = followLinks(path.toAbsolutePath());
    if (Files.exists(target) && !Files.isWritable(target)) {
      throw new AccessDeniedException(path.toString());
    }
    try (Draft draft = new Draft(target)) {
      if (draft.create()) {
        draft.fill(content);
        draft.publish();
      } else {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        content.writeTo(bytes);
        overwrite(target, bytes.toByteArray());
      }
    }
  }

  /** Whether a write adds to what has gone there before, as to a pipe, rather than replacing it. */
  public static boolean isStream(Path path) {
    return Descriptors.isInherited(path)
        || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
  }

  /** Unlike {@link Path#toRealPath}, this also follows a link to a file that is yet to be made. */
  private static Path followLinks(Path path) throws IOException {
    for (int links = 0; Files.isSymbolicLink(path); links++) {
      if (links == MOST_LINKS) {
        throw new IOException("too many levels of symbolic links");
      }
      path = path.resolveSibling(Files.readSymbolicLink(path));
    }
    return path;
  }

  /** Writes first what lies beyond the old end, so that a full disk shows before any harm. */
  private static void overwrite(Path target, byte[] bytes) throws IOException {
    try (FileChannel file = FileChannel.open(target, WRITE)) {
      long oldLength = file.size();
      int overlap = (int) Math.min(oldLength, bytes.length);
      try {
        writeRange(file, bytes, overlap, bytes.length);
      } catch (IOException e) {
        file.truncate(oldLength);
        throw e;
      }
      writeRange(file, bytes, 0, overlap);
      file.truncate(bytes.length);
      file.force(true);
    }
  }

  private static void writeRange(FileChannel file, byte[] bytes, int start, int end)
      throws IOException {
    ByteBuffer range = ByteBuffer.wrap(bytes, start, end - start);
    while (range.hasRemaining()) {
      file.write(range, range.position());
    }
  }

  /** A temporary file beside its target. It is removed even if a signal ends the process. */
  private static final class Draft implements AutoCloseable {
    private final Path target;
    private final Path path;
    private final Thread removalAtExit = new Thread(this::remove);

    Draft(Path target) {
      this.target = target;
      String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
      path = target.resolveSibling(".utilisp-" + unique + ".tmp");
      try {
        Runtime.getRuntime().addShutdownHook(removalAtExit);
      } catch (IllegalStateException _) {
        // The caller is a shutdown hook itself, which the JVM lets finish.
      }
    }

    /** False if no new file can stand in for the target. */
    boolean create() throws IOException {
      if (!Files.exists(target) || !isUnix()) {
        Files.newOutputStream(path, CREATE_NEW).close();
        return true;
      }
      if ((Integer) Files.getAttribute(target, "unix:nlink") > 1) {
        return false;
      }
      try {
        // Only a copy gets the access control list, which Java cannot otherwise read.
        Files.copy(target, path, COPY_ATTRIBUTES);
      } catch (AccessDeniedException _) {
        return false;
      }
      Map<String, Object> identity = Files.readAttributes(target, IDENTITY);
      return identity.equals(Files.readAttributes(path, IDENTITY));
    }

    void fill(Content content) throws IOException {
      try (FileChannel file = FileChannel.open(path, WRITE, TRUNCATE_EXISTING)) {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(file));
        content.writeTo(out);
        out.flush();
        if (isUnix() && Files.exists(target)) {
          restoreMode();
        }
        file.force(true);
      }
    }

    /** Writing to a file clears its set-user-ID and set-group-ID bits. */
    private void restoreMode() throws IOException {
      Object mode = Files.getAttribute(target, MODE);
      if (!mode.equals(Files.getAttribute(path, MODE))) {
        Files.setAttribute(path, MODE, mode);
      }
    }

    void publish() throws IOException {
      try {
        Files.move(path, target, ATOMIC_MOVE);
      } catch (FileSystemException e) {
        if (!Files.isRegularFile(target)) {
          throw e;
        }
        // A file that is mounted by itself, as into a container, cannot be renamed over.
        overwrite(target, Files.readAllBytes(path));
        return;
      }
      try (FileChannel folder = FileChannel.open(target.resolveSibling("."), READ)) {
        folder.force(true); // Until then a crash could undo the renaming.
      } catch (IOException _) {
        // Windows and some file systems cannot sync a folder; the file itself is on the disk.
      }
    }

    private boolean isUnix() {
      return target.getFileSystem().supportedFileAttributeViews().contains("unix");
    }

    private void remove() {
      try {
        Files.deleteIfExists(path);
      } catch (IOException _) {
        // The write has its own outcome, which this must not hide.
      }
    }

    @Override
    public void close() {
      remove();
      try {
        Runtime.getRuntime().removeShutdownHook(removalAtExit);
      } catch (IllegalStateException _) {
        // The process is ending, and the hook will find nothing to remove.
      }
    }
  }
}
