package utilisp.repl.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Remembers the unfinished line on the screen. The editor redraws whole lines, so a question that a
 * program has printed must become part of its prompt.
 */
final class LastLine extends OutputStream {
  private static final int LONGEST = 1024;

  private final OutputStream screen;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();

  LastLine(OutputStream screen) {
    this.screen = screen;
  }

  @Override
  public void write(int code) throws IOException {
    write(new byte[] {(byte) code}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    screen.write(bytes, offset, length);
    int end = offset + length;
    int start = end;
    while (start > offset && bytes[start - 1] != '\n') {
      start--;
    }
    if (start > offset) {
      line.reset();
    }
    if (line.size() < LONGEST) {
      line.write(bytes, start, end - start);
    }
  }

  /** Returns the line, and forgets it. */
  String take() {
    String text = line.toString(UTF_8);
    line.reset();
    return text;
  }
}
