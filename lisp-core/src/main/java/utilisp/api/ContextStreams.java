package utilisp.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.MapMaker;
import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Map;
import javax.script.ScriptContext;
import org.jspecify.annotations.Nullable;
import utilisp.core.stream.OpenMode;
import utilisp.core.stream.Streams;
import utilisp.core.stream.Transcoder;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** Joins a Lisp's bytes, as UTF-8, to the reader and the writers of each evaluation's context. */
final class ContextStreams {
  final InputStream input = new FromCurrentReader();
  final ToWriter output = new ToWriter(false);
  final ToWriter errorOutput = new ToWriter(true);

  /**
   * What was taken from a reader but not consumed, for the next evaluation that has that reader.
   */
  private final Map<Reader, byte[]> unread = new MapMaker().weakKeys().makeMap();

  private volatile @Nullable ScriptContext context;
  private volatile ReaderBytes source = new ReaderBytes(null, new byte[0]);

  /** Turns to another context, or to none; returns the one before. On the Lisp's thread. */
  @SuppressWarnings("ReferenceEquality")
  @Nullable ScriptContext use(@Nullable ScriptContext next, Vm vm) {
    Streams streams = Streams.of(vm);
    streams.flushAll();
    ScriptContext previous = context;
    context = next;
    if (next != null) {
      Reader reader = next.getReader();
      if (reader != source.reader) {
        keep(source, streams.terminal().takeUnread());
        byte[] kept = reader == null ? null : unread.remove(reader);
        source = new ReaderBytes(reader, kept == null ? new byte[0] : kept);
      }
      reopenInput(vm);
      errorOutput.turnTo(next);
      if (output.turnTo(next)) {
        streams.console().startLine();
      }
    }
    return previous;
  }

  private void keep(ReaderBytes old, byte[] taken) {
    ByteBuffer ready = old.ready.duplicate();
    byte[] rest = new byte[ready.remaining()];
    ready.get(rest);
    if (old.reader != null && taken.length + rest.length > 0) {
      unread.put(old.reader, Bytes.concat(taken, rest));
    }
  }

  /** The end of an earlier evaluation's input has closed the stream. */
  private static void reopenInput(Vm vm) {
    Streams streams = Streams.of(vm);
    streams.terminal().acknowledgeEnd();
    int stream = vm.heap.value(vm.symbol(Known.TERMINAL_INPUT));
    if (stream != Word.UNBOUND && streams.isTerminalInput(stream) && !streams.isOpen(stream)) {
      streams.open(stream, OpenMode.INOPEN);
    }
  }

  final class ToWriter extends OutputStream {
    private final boolean forErrors;
    private Transcoder transcoder = new Transcoder(UTF_8);
    private WeakReference<@Nullable Writer> latest = new WeakReference<>(null);

    ToWriter(boolean forErrors) {
      this.forErrors = forErrors;
    }

    /** Whether this context has another writer, which must not get half a character of the last. */
    @SuppressWarnings("ReferenceEquality")
    synchronized boolean turnTo(ScriptContext next) {
      Writer writer = writerOf(next);
      if (writer == latest.get()) {
        return false;
      }
      latest = new WeakReference<>(writer);
      transcoder = new Transcoder(UTF_8);
      return true;
    }

    private @Nullable Writer writerOf(ScriptContext in) {
      return forErrors ? in.getErrorWriter() : in.getWriter();
    }

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
      String text = transcoder.decode(bytes, offset, length);
      ScriptContext now = context;
      Writer writer = now == null ? null : writerOf(now);
      if (writer != null) {
        writer.write(text);
        writer.flush();
      }
    }
  }

  private final class FromCurrentReader extends InputStream {
    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      return length == 0 ? 0 : source.read(bytes, offset, length);
    }

    @Override
    public int available() throws IOException {
      return source.isReady() ? 1 : 0;
    }
  }

  /** One reader's text. It is taken a line at a time, so that the host can read on from there. */
  private static final class ReaderBytes {
    private static final int CHUNK = 1024;

    final @Nullable Reader reader;
    volatile ByteBuffer ready;

    ReaderBytes(@Nullable Reader reader, byte[] first) {
      this.reader = reader;
      this.ready = ByteBuffer.wrap(first);
    }

    boolean isReady() throws IOException {
      return ready.hasRemaining() || reader == null || reader.ready();
    }

    int read(byte[] bytes, int offset, int length) throws IOException {
      if (!ready.hasRemaining() && reader != null) {
        ready = UTF_8.encode(readLine(reader));
      }
      int count = Math.min(length, ready.remaining());
      ready.get(bytes, offset, count);
      return count == 0 ? -1 : count;
    }

    /** Waits only for the first character, and for the second half of one. */
    private static CharBuffer readLine(Reader reader) throws IOException {
      CharBuffer line = CharBuffer.allocate(CHUNK + 1);
      for (int code = reader.read(); code >= 0; code = reader.read()) {
        line.put((char) code);
        boolean isHalf = Character.isHighSurrogate((char) code) && line.hasRemaining();
        if (!isHalf && (code == '\n' || line.position() >= CHUNK || !reader.ready())) {
          break;
        }
      }
      return line.flip();
    }
  }
}
