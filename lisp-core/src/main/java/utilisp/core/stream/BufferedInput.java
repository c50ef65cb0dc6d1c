package utilisp.core.stream;

import java.util.Arrays;
import utilisp.core.vm.Vm;

/** Input through a buffer that keeps the current line from its start. */
abstract class BufferedInput extends Input {
  /** Of a longer line, what has been consumed is forgotten: a file may have no newline at all. */
  private static final int LONGEST_KEPT_LINE = 1 << 24;

  final Vm vm;
  private final String name;
  private byte[] buffer;
  private int position;
  private int limit;
  private boolean ended;

  /** The first {@code filled} bytes of the buffer are input already. */
  BufferedInput(Vm vm, String name, byte[] buffer, int filled) {
    this.vm = vm;
    this.name = name;
    this.buffer = buffer;
    this.limit = filled;
  }

  /** Waits for more bytes and returns them; none at the end of input. */
  abstract byte[] fetch();

  @Override
  public int peek() {
    return position < limit || fill() ? Byte.toUnsignedInt(buffer[position]) : END;
  }

  @Override
  void advance() {
    position++;
  }

  /** The byte so many places after the next, as it came; or {@link #END}. */
  final int peekAhead(int distance) {
    while (position + distance >= limit) {
      if (!fill()) {
        return END;
      }
    }
    return Byte.toUnsignedInt(buffer[position + distance]);
  }

  boolean endsLine(int code) {
    return code == '\n';
  }

  @Override
  public final byte[] currentLine() {
    int ahead = 0;
    if (peek() != END) {
      while (peekAhead(ahead) != END && !endsLine(peekAhead(ahead))) {
        ahead++;
      }
    }
    int start = lineStart();
    int end = position + ahead;
    boolean crlf = end > start && end < limit && buffer[end] == '\n' && buffer[end - 1] == '\r';
    return Arrays.copyOfRange(buffer, start, crlf ? end - 1 : end);
  }

  @Override
  final int waiting() {
    return limit - position;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final void acknowledgeEnd() {
    ended = false;
  }

  private int lineStart() {
    return column() < 0 || column() > position ? 0 : position - column();
  }

  private boolean fill() {
    vm.safePoints.checkInterrupt();
    byte[] more = ended ? new byte[0] : fetch();
    ended = more.length == 0;
    if (limit + more.length > buffer.length) {
      long longest = Math.min(LONGEST_KEPT_LINE, vm.heap.options.maxBytes() / 2);
      int start = position - lineStart() > longest ? position : lineStart();
      System.arraycopy(buffer, start, buffer, 0, limit - start);
      position -= start;
      limit -= start;
    }
    while (limit + more.length > buffer.length) {
      buffer = Bytes.doubled(vm, buffer);
    }
    System.arraycopy(more, 0, buffer, limit, more.length);
    limit += more.length;
    return !ended;
  }
}
