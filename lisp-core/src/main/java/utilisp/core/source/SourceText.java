package utilisp.core.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A program's text as it was when it was read, so that a report shows the lines that ran even after
 * the file has been edited. Each load makes a new one.
 */
public final class SourceText {
  private final String name;
  private final @Nullable Path path;
  private final boolean transcript;
  private final int firstLine;
  private final int firstColumn;
  private byte[] bytes;
  private int length;

  /** Where a transcript has got to. */
  private int lastLine;

  private int lastColumn;

  /** The offset of each line, found when a line is first asked for. */
  private int @Nullable [] lineStarts;

  /** A whole text in UTF-8; the path is absolute, or null if it is no file's. */
  public SourceText(String name, @Nullable Path path, byte[] bytes) {
    this(name, path, bytes, 1, 0, false);
    this.length = bytes.length;
  }

  private SourceText(
      String name,
      @Nullable Path path,
      byte[] bytes,
      int firstLine,
      int firstColumn,
      boolean transcript) {
    this.name = name;
    this.path = path;
    this.bytes = bytes;
    this.firstLine = firstLine;
    this.firstColumn = firstColumn;
    this.lastLine = firstLine;
    this.lastColumn = firstColumn;
    this.transcript = transcript;
  }

  /** An empty text, which the reader fills with one form from a stream that keeps no text. */
  public static SourceText transcript(String name, int line, int column) {
    return new SourceText(name, null, new byte[0], line, column, true);
  }

  public boolean isTranscript() {
    return transcript;
  }

  /** Adds the byte at this position. What was skipped on the way there becomes blank. */
  public void transcribe(int line, int column, int code) {
    while (lastLine < line) {
      append('\n');
    }
    while (lastColumn < column && code != '\n') {
      append(' ');
    }
    append(code);
  }

  private void append(int code) {
    if (length == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * length + Byte.MAX_VALUE);
    }
    bytes[length++] = (byte) code;
    lastLine += code == '\n' ? 1 : 0;
    lastColumn = code == '\n' ? 0 : lastColumn + 1;
    lineStarts = null;
  }

  /** What messages call it. */
  public String name() {
    return name;
  }

  public @Nullable Path path() {
    return path;
  }

  /** Whether it is these very bytes. */
  public boolean equalsBytes(byte[] other) {
    return Arrays.equals(bytes, 0, length, other, 0, other.length);
  }

  /** A line without its newline; empty if there is no such line. */
  public String line(int number) {
    return text(number, 0, Integer.MAX_VALUE);
  }

  /** The part of a line between two byte columns. */
  public String text(int line, int from, int to) {
    int start = offset(line, from);
    return new String(bytes, start, Math.max(0, offset(line, to) - start), UTF_8);
  }

  /** The comment lines just above a line, without their semicolons; empty if there are none. */
  public String commentAbove(int line) {
    StringBuilder comment = new StringBuilder();
    for (int above = line - 1; line(above).stripLeading().startsWith(";"); above--) {
      comment.insert(0, line(above).replaceFirst("^\\s*;+ ?", "").stripTrailing() + "\n");
    }
    return comment.toString().strip();
  }

  /** The offset of a position; a column beyond its line means the line's end. */
  int offset(int line, int column) {
    int[] starts = lineStarts();
    int index = line - firstLine;
    if (index < 0 || index >= starts.length) {
      return length;
    }
    int end = index + 1 < starts.length ? starts[index + 1] - 1 : length;
    return starts[index] + Math.min(Math.max(0, column - startColumn(line)), end - starts[index]);
  }

  /** The span between two offsets in one line. */
  Span spanAt(int start, int end) {
    int found = Arrays.binarySearch(lineStarts(), start);
    int index = found >= 0 ? found : -found - 2;
    int line = firstLine + index;
    int origin = lineStarts()[index] - startColumn(line);
    return new Span(this, line, start - origin, line, end - origin);
  }

  /** A transcript lacks the earlier forms on its first line. */
  int startColumn(int line) {
    return line == firstLine ? firstColumn : 0;
  }

  int endColumn(int line) {
    return startColumn(line) + offset(line, Integer.MAX_VALUE) - offset(line, 0);
  }

  byte[] bytes() {
    return bytes;
  }

  private int[] lineStarts() {
    if (lineStarts == null) {
      int count = 1;
      for (int i = 0; i < length; i++) {
        count += bytes[i] == '\n' ? 1 : 0;
      }
      lineStarts = new int[count];
      for (int i = length - 1; i >= 0; i--) {
        if (bytes[i] == '\n') {
          lineStarts[--count] = i + 1;
        }
      }
    }
    return lineStarts;
  }
}
