package utilisp.repl.lsp;

import java.io.File;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.jspecify.annotations.Nullable;

/** A text as the editor has it. The protocol counts columns in UTF-16 units, as Java does. */
final class Document {
  private static final Pattern LINE_END = Pattern.compile("\\r\\n?|\\n");

  final String uri;
  final Path path;
  @Nullable Integer version;
  private String text;

  Document(String uri, Path path, String text, int version) {
    this.uri = uri;
    this.path = path;
    this.text = text;
    this.version = version;
  }

  /** Null for what is no file. Clients differ in which characters they escape. */
  static @Nullable Path pathOf(String uri) {
    try {
      URI parsed = new URI(uri.replace(" ", "%20").replace("[", "%5B").replace("]", "%5D"));
      boolean isFile = "file".equals(parsed.getScheme()) && parsed.getPath() != null;
      return isFile ? new File(parsed.getPath()).toPath().normalize() : null;
    } catch (URISyntaxException | InvalidPathException _) {
      return null;
    }
  }

  String text() {
    return text;
  }

  /** Without a range, replaces everything. */
  void replace(@Nullable Range range, String replacement) {
    int start = range == null ? 0 : offset(range.getStart());
    int end = range == null ? text.length() : Math.max(start, offset(range.getEnd()));
    text = text.substring(0, start) + replacement + text.substring(end);
  }

  /** A position beyond its line is the end of that, and one beyond the text likewise. */
  int offset(Position position) {
    Matcher lineEnd = LINE_END.matcher(text);
    int start = 0;
    for (int line = 0; line < position.getLine(); line++) {
      if (!lineEnd.find()) {
        return text.length();
      }
      start = lineEnd.end();
    }
    int length = (lineEnd.find() ? lineEnd.start() : text.length()) - start;
    return start + Math.max(0, Math.min(position.getCharacter(), length));
  }
}
