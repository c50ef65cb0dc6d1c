package utilisp.core.stream;

/** The reading side of an open stream. A method that returns has moved nothing in the heap. */
public abstract class Input {
  public static final int END = -1;

  private int line = 1;
  private int column;

  /** The next byte, from 0 to 255, or {@link #END}. It is not consumed. */
  public abstract int peek();

  /** Consumes the byte that {@link #peek} has just given. */
  abstract void advance();

  /** The whole line that holds the position, without its LF or CRLF. */
  public abstract byte[] currentLine();

  /** The number of bytes that are known to be waiting. */
  abstract int waiting();

  /** What messages call the source. */
  public abstract String name();

  /** Sees each byte that is consumed for its value, rather than skipped. */
  void inspect(int code) {}

  /** Whether the system has just skipped the rest of a line unasked. True only once. */
  boolean takeDroppedLine() {
    return false;
  }

  /** Takes note of an end of input, after which a terminal may give more. */
  public void acknowledgeEnd() {}

  /** Gives back what the operating system has lent. */
  void release() {}

  /** Consumes and returns the next byte, or returns {@link #END}. */
  public final int next() {
    int code = peek();
    if (code != END) {
      inspect(code);
      consume(code);
    }
    return code;
  }

  /** Consumes everything through the next newline. */
  public final void skipLine() {
    for (int code = peek(); code != END; code = peek()) {
      consume(code);
      if (code == '\n') {
        return;
      }
    }
  }

  /** The line of the next byte, from 1. */
  public final int line() {
    return line;
  }

  public final int column() {
    return column;
  }

  final void consume(int code) {
    advance();
    if (code == '\n') {
      line++;
      column = 0;
    } else {
      column++;
    }
  }
}
