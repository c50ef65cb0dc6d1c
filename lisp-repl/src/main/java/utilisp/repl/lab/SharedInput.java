package utilisp.repl.lab;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Gives several runs the same input, and takes from the real one only what some run asks for. */
final class SharedInput {
  private static final int CHUNK_BYTES = 8192;

  private final InputStream source;
  private byte[] bytes = new byte[0];
  private int size;
  private boolean ended;

  SharedInput(InputStream source) {
    this.source = source;
  }

  InputStream fromStart() {
    return new InputStream() {
      private int position;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = copy(position, into, offset, length);
        position += Math.max(0, count);
        return count;
      }
    };
  }

  private synchronized int copy(int position, byte[] into, int offset, int length)
      throws IOException {
    if (position == size && !ended) {
      if (bytes.length - size < CHUNK_BYTES) {
        bytes = Arrays.copyOf(bytes, 2 * size + CHUNK_BYTES);
      }
      int read = source.read(bytes, size, CHUNK_BYTES);
      ended = read < 0;
      size += Math.max(0, read);
    }
    if (position == size && ended) {
      return -1;
    }
    int count = Math.min(length, size - position);
    System.arraycopy(bytes, position, into, offset, count);
    return count;
  }
}
