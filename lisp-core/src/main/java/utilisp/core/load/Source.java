package utilisp.core.load;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import utilisp.core.stream.FileNames;
import utilisp.core.stream.Streams;
import utilisp.core.test.MissedFiles;
import utilisp.core.vm.Vm;

/** Program text, decoded to UTF-8 with newlines, and the name that messages give it. */
public final class Source {
  /** Reading stops here, since a device may never end. */
  private static final int MAX_BYTES = 1 << 28;

  private final String name;
  private final @Nullable Path path;
  private final byte[] text;
  private final @Nullable String complaint;

  private Source(String name, @Nullable Path path, byte[] text, @Nullable String complaint) {
    this.name = name;
    this.path = path;
    this.text = text;
    this.complaint = complaint;
  }

  /**
   * Text that is not read from a file. Outside strings, it may have a file's line ends and marks.
   */
  public static Source text(String name, String text) {
    return new Source(name, null, Tidier.tidy(text.getBytes(StandardCharsets.UTF_8), true), null);
  }

  /** Reads a file; {@link FileNames#reason} puts a failure into words. */
  public static Source file(Vm vm, String name) throws IOException {
    return file(vm, name, FileNames.resolve(vm, name));
  }

  public static Source file(Vm vm, String name, Path path) throws IOException {
    Streams.of(vm).flushAll();
    try (InputStream in = FileNames.openForReading(path)) {
      byte[] bytes = in.readNBytes(MAX_BYTES);
      if (bytes.length == MAX_BYTES) {
        throw new IOException("too large for a source file");
      }
      return decode(name, path.toAbsolutePath(), bytes, vm.host.sourceEncoding);
    } catch (IOException e) {
      MissedFiles.note(vm, path);
      throw e;
    } catch (OutOfMemoryError e) {
      throw new IOException("too large for a source file", e);
    }
  }

  /**
   * The source in a file's bytes, which may be overwritten.
   *
   * @param named the encoding that the user has named, if any
   */
  public static Source decode(
      String name, @Nullable Path path, byte[] bytes, @Nullable Charset named) throws IOException {
    Decoder decoder = new Decoder(bytes, named);
    return new Source(name, path, decoder.decode(), decoder.complaint());
  }

  public String name() {
    return name;
  }

  /** The file that the text came from, as an absolute path; null for other text. */
  public @Nullable Path path() {
    return path;
  }

  /** The text itself, not a copy. */
  public byte[] bytes() {
    return text;
  }

  /** What to say of a line with {@code SourceInput.UNDECODABLE} in it; null if there is none. */
  public @Nullable String complaint() {
    return complaint;
  }

  /** A new open stream on the text. */
  int open(Vm vm) {
    return Streams.of(vm).openSource(name, path, text, complaint);
  }
}
