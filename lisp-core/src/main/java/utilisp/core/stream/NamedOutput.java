package utilisp.core.stream;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;

/** Output to a file that the program has named. */
final class NamedOutput extends FileOutput {
  private final Vm vm;
  private final Connection connection;
  private final String name;

  NamedOutput(Vm vm, Flusher flusher, Connection connection, String name, Path path)
      throws IOException {
    super(flusher, open(path, connection.mode), identify(path));
    this.vm = vm;
    this.connection = connection;
    this.name = name;
  }

  private static OutputStream open(Path path, OpenMode mode) throws IOException {
    OutputStream inherited = Descriptors.openNamed(path);
    if (inherited != null) {
      return inherited;
    }
    return mode == OpenMode.APPENDOPEN
        ? Files.newOutputStream(path, StandardOpenOption.APPEND)
        : Files.newOutputStream(path);
  }

  private static Object identify(Path path) {
    try {
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      if (file.isRegularFile() && !Descriptors.isInherited(path)) {
        return file.fileKey() == null ? path.toRealPath() : file.fileKey();
      }
      return HostOutput.DEVICES;
    } catch (IOException _) {
      return HostOutput.DEVICES;
    }
  }

  /** Closes the file; returns a message if output was lost. */
  @Nullable String close() {
    IOException failure = takeFailure();
    try {
      out.close();
    } catch (IOException e) {
      failure = e;
    }
    return failure == null ? null : describe(failure);
  }

  @Override
  String name() {
    return name;
  }

  @Override
  RuntimeException report(IOException failure) {
    return vm.errors.signal(Known.ERR_IO, connection.stream(), describe(failure));
  }
}
