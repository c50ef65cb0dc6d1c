package utilisp.core.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import utilisp.core.load.Source;
import utilisp.core.source.SourceText;
import utilisp.core.source.Span;

/** A program's file, decoded. Offsets count the bytes of its UTF-8. */
public final class SourceFile {
  final SourceText text;
  final byte[] bytes;

  /** What to say of the lines that did not decode; null if all did. */
  final @Nullable String complaint;

  private final int[] lineStarts;

  SourceFile(Source source, @Nullable Path path) {
    this.bytes = source.bytes();
    this.text = new SourceText(source.name(), path, bytes);
    this.complaint = source.complaint();
    this.lineStarts =
        IntStream.rangeClosed(0, bytes.length)
            .filter(i -> i == 0 || bytes[i - 1] == '\n')
            .toArray();
  }

  /** Null for a bundled library. */
  @Nullable Path path() {
    return text.path();
  }

  int offset(int line, int column) {
    return line > lineStarts.length
        ? bytes.length
        : Math.min(bytes.length, lineStarts[line - 1] + column);
  }

  /** The line of an offset, from 1. */
  int line(int offset) {
    int found = Arrays.binarySearch(lineStarts, offset);
    return found >= 0 ? found + 1 : -found - 1;
  }

  int column(int offset) {
    return offset - lineStarts[line(offset) - 1];
  }

  Span span(int start, int end) {
    return new Span(text, line(start), column(start), line(end), column(end));
  }

  /** One character for each byte, which is how a read table sees text. */
  String slice(int start, int end) {
    return new String(bytes, start, end - start, ISO_8859_1);
  }

  boolean mentions(String word) {
    return slice(0, bytes.length).contains(new String(word.getBytes(UTF_8), ISO_8859_1));
  }
}
