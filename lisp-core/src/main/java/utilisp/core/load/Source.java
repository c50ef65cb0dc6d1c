package utilisp.core.load;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import utilisp.core.stream.FileNames;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Vm;

/** Program text, decoded to UTF-8 with newlines, and the name that messages give it. */
public final class Source {
  /** Reading stops here, since a device may never end. */
  private static final int MAX_BYTES = 1 << 28;

  private final String name;
  private final byte[] text;
  private final @Nullable String complaint;

  private Source(String name, byte[] text, @Nullable String complaint) {
    this.name = name;
    this.text = text;
    this.complaint = complaint;
  }

  public static Source text(String name, String text) {
    return new Source(name, text.getBytes(StandardCharsets.UTF_8), null);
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
      Decoder decoder = new Decoder(bytes, vm.host.sourceEncoding);
      return new Source(name, decoder.decode(), decoder.complaint());
    } catch (OutOfMemoryError e) {
      throw new IOException("too large for a source file", e);
    }
  }

  public String name() {
    return name;
  }

  /** A new open stream on the text. */
  int open(Vm vm) {
    return Streams.of(vm).openSource(name, text, complaint);
  }
}
