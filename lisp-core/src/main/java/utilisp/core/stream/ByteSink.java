package utilisp.core.stream;

import java.nio.charset.StandardCharsets;

/** Takes bytes, and counts the column that they reach. */
public abstract class ByteSink {
  private int column;

  protected abstract void put(int code);

  /** How many more bytes are of any use. A writer may stop once this is negative. */
  public int room() {
    return Integer.MAX_VALUE;
  }

  /** Says that what has just been written stands for more than there is {@link #room} for. */
  public void overflow() {}

  /** Bytes written since the last newline. */
  public final int column() {
    return column;
  }

  /** Takes note that a line has been ended by other means, such as a terminal's echo. */
  public final void startLine() {
    column = 0;
  }

  public final void write(int code) {
    put(code);
    column = code == '\n' ? 0 : column + 1;
  }

  public final void write(byte[] bytes) {
    for (byte b : bytes) {
      write(Byte.toUnsignedInt(b));
    }
  }

  /** Writes the text as UTF-8. */
  public final void write(String text) {
    write(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Writes spaces up to a column, on a new line if this one is beyond it. */
  public final void tab(int target) {
    if (column > target) {
      write('\n');
    }
    while (column < target) {
      write(' ');
    }
  }
}
