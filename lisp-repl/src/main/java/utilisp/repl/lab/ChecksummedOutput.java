package utilisp.repl.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.zip.CRC32;
import java.util.zip.Checksum;

/** What a program has printed: its beginning, and a checksum of it all. */
final class ChecksummedOutput extends OutputStream {
  private static final int KEPT_BYTES = 4 << 20;

  private final ByteArrayOutputStream beginning = new ByteArrayOutputStream();
  private final Checksum checksum = new CRC32();
  private long size;

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    beginning.write(bytes, offset, Math.min(length, KEPT_BYTES - beginning.size()));
    checksum.update(bytes, offset, length);
    size += length;
  }

  long size() {
    return size;
  }

  String text() {
    return beginning.toString(UTF_8);
  }

  boolean isSameAs(ChecksummedOutput other) {
    return size == other.size
        && checksum.getValue() == other.checksum.getValue()
        && text().equals(other.text());
  }
}
