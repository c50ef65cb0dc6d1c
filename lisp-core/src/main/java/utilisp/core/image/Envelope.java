package utilisp.core.image;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import utilisp.core.stream.UserFile;

/** What surrounds the records: a signature, the version and the length, and after them a CRC. */
final class Envelope {
  static final int VERSION = 1;

  /** No text starts so, and a transfer that alters line ends or high bits spoils it. */
  private static final byte[] SIGNATURE = {(byte) 0x89, 'U', 'L', 'J', '\r', '\n', 0x1a, '\n'};

  static final int VERSION_OFFSET = 8;
  static final int LENGTH_OFFSET = VERSION_OFFSET + Integer.BYTES;
  static final int HEADER_BYTES = LENGTH_OFFSET + Long.BYTES;
  static final int CHECKSUM_BYTES = Integer.BYTES;

  /** The records are read into one array. */
  private static final long MAX_LENGTH = Integer.MAX_VALUE - 16;

  private Envelope() {}

  static void write(OutputStream out, long length, UserFile.Content records) throws IOException {
    if (length > MAX_LENGTH) {
      throw new ImageException("an image holds at most 2 GB");
    }
    CheckedOutputStream checked = new CheckedOutputStream(out, new CRC32());
    checked.write(
        ByteBuffer.allocate(HEADER_BYTES).put(SIGNATURE).putInt(VERSION).putLong(length).array());
    records.writeTo(checked);
    int checksum = (int) checked.getChecksum().getValue();
    out.write(ByteBuffer.allocate(CHECKSUM_BYTES).putInt(checksum).array());
  }

  /** The records. Memory is taken as bytes arrive, whatever length the header claims. */
  static byte[] read(InputStream in) throws IOException {
    byte[] header = in.readNBytes(HEADER_BYTES);
    long length = lengthIn(header);
    byte[] records = in.readNBytes((int) length);
    byte[] checksum = in.readNBytes(CHECKSUM_BYTES);
    if (checksum.length < CHECKSUM_BYTES) {
      long found = (long) HEADER_BYTES + records.length + checksum.length;
      long whole = HEADER_BYTES + length + CHECKSUM_BYTES;
      throw new ImageException("it is cut short: " + found + " of " + whole + " bytes are there");
    }
    CRC32 crc = new CRC32();
    crc.update(header);
    crc.update(records);
    if ((int) crc.getValue() != ByteBuffer.wrap(checksum).getInt()) {
      throw ImageException.damaged("the checksum does not match");
    }
    if (in.read() >= 0) {
      throw ImageException.damaged("there are bytes after its end");
    }
    return records;
  }

  private static long lengthIn(byte[] header) throws ImageException {
    int compared = Math.min(header.length, SIGNATURE.length);
    if (header.length == 0) {
      throw new ImageException("it is empty");
    }
    if (!Arrays.equals(header, 0, compared, SIGNATURE, 0, compared)) {
      throw new ImageException("it is not an image that dumpfile made");
    }
    if (header.length < HEADER_BYTES) {
      throw new ImageException("it is cut short, within its header");
    }
    long version = Integer.toUnsignedLong(ByteBuffer.wrap(header).getInt(VERSION_OFFSET));
    if (version > VERSION) {
      throw new ImageException(
          "it is in format version " + version + ", newer than this release's " + VERSION);
    }
    long length = ByteBuffer.wrap(header).getLong(LENGTH_OFFSET);
    if (version == 0 || length < 0 || length > MAX_LENGTH) {
      throw ImageException.damaged("its header is impossible");
    }
    return length;
  }
}
