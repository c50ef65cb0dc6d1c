package utilisp.core.stream;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;

/** Reads a file's bytes as they are. */
final class FileInput extends BufferedInput {
  private final Connection connection;
  private final InputStream in;
  private final InterruptibleInput feed;

  FileInput(Vm vm, Connection connection, String name, Path path) throws IOException {
    super(vm, name, new byte[1], 0);
    this.connection = connection;
    this.in = FileNames.openForReading(path);
    this.feed = new InterruptibleInput(vm, in, !Files.isRegularFile(path));
  }

  @Override
  byte[] fetch() {
    Streams.of(vm).flushAll();
    try {
      return feed.fetch();
    } catch (IOException e) {
      throw vm.errors.signal(
          Known.ERR_IO, connection.stream(), "cannot read " + name() + ": " + FileNames.reason(e));
    }
  }

  @Override
  void release() {
    try {
      in.close();
    } catch (IOException _) {
      // Nothing was written, so nothing is lost.
    }
  }
}
