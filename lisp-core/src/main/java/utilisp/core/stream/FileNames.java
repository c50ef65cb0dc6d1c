package utilisp.core.stream;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Locale;
import utilisp.core.vm.Known;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;

/** Turns a program's file names into paths, and the system's refusals into words. */
public final class FileNames {
  private FileNames() {}

  public static Path resolve(Vm vm, String name) throws IOException {
    return resolve(vm, name.getBytes(StandardCharsets.UTF_8));
  }

  /** The file that these bytes name, from the Lisp's working directory, if the host allows it. */
  public static Path resolve(Vm vm, byte[] name) throws IOException {
    if (!vm.host.allowsFiles) {
      throw new IOException("this Lisp is not allowed to use files");
    }
    return resolve(vm.host.directory, name);
  }

  /** For a caller that has seen to it that the host allows files. */
  public static Path resolve(Path folder, String name) throws IOException {
    return resolve(folder, name.getBytes(StandardCharsets.UTF_8));
  }

  private static Path resolve(Path folder, byte[] name) throws IOException {
    if (name.length == 0) {
      throw new NoSuchFileException("");
    }
    try {
      return folder.resolve(toPath(name));
    } catch (IllegalArgumentException e) {
      throw new IOException("not a possible file name", e);
    }
  }

  /** A Unix name is bytes, and only a URI gets them past the locale's encoding unchanged. */
  private static Path toPath(byte[] name) {
    if (File.separatorChar != '/' || isAscii(name)) {
      return Path.of(new String(name, StandardCharsets.UTF_8));
    }
    StringBuilder uri = new StringBuilder("file:///");
    for (byte b : name) {
      if (b != '/') {
        uri.append('%').append(HexFormat.of().toHexDigits(b));
      } else if (uri.charAt(uri.length() - 1) != '/') {
        uri.append('/');
      }
    }
    Path absolute = Path.of(URI.create(uri.toString()));
    return name[0] == '/' ? absolute : absolute.subpath(0, absolute.getNameCount());
  }

  public static boolean isAscii(byte[] bytes) {
    for (byte b : bytes) {
      if (b < 0) {
        return false;
      }
    }
    return true;
  }

  public static InputStream openForReading(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new IOException("is a directory");
    }
    return Files.newInputStream(path);
  }

  /** Signals {@code err:open-close} on a new stream for the file. */
  public static Unwind refusal(Vm vm, byte[] name, String reason) {
    int stream = Medium.FILE.newStream(vm.heap, Boxes.newString(vm.heap, name));
    return vm.errors.signal(Known.ERR_OPEN_CLOSE, stream, reason);
  }

  /** Why a file could not be used, without its name. */
  public static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    String words = failure instanceof FileSystemException e ? e.getReason() : failure.getMessage();
    return words == null || words.isEmpty()
        ? "input or output failed"
        : Character.toLowerCase(words.charAt(0)) + words.substring(1);
  }

  /** Java gives only the system's words, but those have "pipe" in most languages. */
  public static boolean isClosedPipe(IOException failure) {
    return String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT).contains("pipe");
  }
}
