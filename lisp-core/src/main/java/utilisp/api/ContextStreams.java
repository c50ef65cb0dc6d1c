package utilisp.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Joins a Lisp's bytes, as UTF-8, to whichever reader and writers the script context now has. */
final class ContextStreams {
  private ContextStreams() {}

  static final class ToWriter extends OutputStream {
    private final Supplier<@Nullable Writer> destination;
    private final CharsetDecoder decoder =
        UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);

    /** The start of a character whose end has not come yet. */
    private ByteBuffer unfinished = ByteBuffer.allocate(0);

    ToWriter(Supplier<@Nullable Writer> destination) {
      this.destination = destination;
    }

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
      ByteBuffer all = ByteBuffer.allocate(unfinished.remaining() + length);
      unfinished = all.put(unfinished).put(bytes, offset, length).flip();
      CharBuffer text = CharBuffer.allocate(all.remaining());
      decoder.decode(all, text, false);
      Writer writer = destination.get();
      if (writer != null) {
        writer.write(text.array(), 0, text.position());
        writer.flush();
      }
    }
  }

  static final class FromReader extends InputStream {
    private static final int CHUNK = 1024;

    private final Supplier<@Nullable Reader> source;
    private ByteBuffer ready = ByteBuffer.allocate(0);

    FromReader(Supplier<@Nullable Reader> source) {
      this.source = source;
    }

    @Override
    public int read() throws IOException {
      return fill() ? Byte.toUnsignedInt(ready.get()) : -1;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      if (length > 0 && !fill()) {
        return -1;
      }
      int count = Math.min(length, ready.remaining());
      ready.get(bytes, offset, count);
      return count;
    }

    private boolean fill() throws IOException {
      Reader reader = source.get();
      if (!ready.hasRemaining() && reader != null) {
        char[] text = new char[CHUNK + 1];
        int count = Math.max(0, reader.read(text, 0, CHUNK));
        if (count > 0 && Character.isHighSurrogate(text[count - 1])) {
          count += Math.max(0, reader.read(text, count, 1));
        }
        ready = UTF_8.encode(CharBuffer.wrap(text, 0, count));
      }
      return ready.hasRemaining();
    }
  }
}
