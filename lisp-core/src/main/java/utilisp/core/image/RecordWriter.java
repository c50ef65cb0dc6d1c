package utilisp.core.image;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/**
 * Encodes records; {@link RecordReader} has the syntax. A failed write is thrown unchecked, since
 * it must pass through the walks of tables and objects.
 */
final class RecordWriter {
  private static final int BUFFER_BYTES = 1 << 13;

  private final OutputStream out;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private int used;
  private long sent;

  RecordWriter(OutputStream out) {
    this.out = out;
  }

  /** Starts a record that has no bytes, and a fixed number of values. */
  void begin(RecordType type) {
    put(type.code);
  }

  void begin(RecordType type, int values) {
    put(type.code);
    number(values);
  }

  void begin(RecordType type, byte[] bytes) {
    put(type.code);
    number(bytes.length);
    for (byte b : bytes) {
      put(b);
    }
  }

  /** Writes a count or an {@link Item}. */
  void number(int number) {
    int rest = number;
    for (; rest > RecordReader.DIGIT_MASK; rest >>>= RecordReader.DIGIT_BITS) {
      put(rest | RecordReader.MORE);
    }
    put(rest);
  }

  /** Sends what is left, and returns how many bytes there were in all. */
  long finish() {
    send();
    return sent;
  }

  private void put(int b) {
    if (used == buffer.length) {
      send();
    }
    buffer[used++] = (byte) b;
  }

  private void send() {
    try {
      out.write(buffer, 0, used);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    sent += used;
    used = 0;
  }
}
