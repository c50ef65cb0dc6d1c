package utilisp.repl.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.reader.impl.history.DefaultHistory;
import utilisp.core.stream.UserFile;

/**
 * The editor's history, kept in a file of JLine's format: a line {@code MILLIS:TEXT} for each
 * entry, in which a backslash escapes itself and the line ends. JLine's own loading gives up the
 * whole file for one damaged line, and its trimming replaces a link by a file.
 *
 * <p>A file that cannot be read or written costs only the history.
 */
final class HistoryFile extends DefaultHistory {
  static final int MOST_ENTRIES = 10_000;

  /** The file is trimmed only when it has grown to this, so that most sessions only append. */
  private static final int MOST_LINES = MOST_ENTRIES + MOST_ENTRIES / 4;

  /** Of a larger file, only the end is read. */
  private static final int MOST_BYTES = 1 << 26;

  private static final Pattern ENTRY = Pattern.compile("(\\d{1,18}):([^\0]+?)\r?");
  private static final Pattern ESCAPE = Pattern.compile("\\\\(.?)", Pattern.DOTALL);

  private final Path file;

  /** Whether the file's last line was cut short, and must not run into the next entry. */
  private boolean unfinished;

  HistoryFile(Path file) {
    this.file = file;
  }

  @Override
  public void load() {
    try {
      List<String> lines = Files.isRegularFile(file) ? soundLines() : List.of();
      List<String> kept = lines.subList(Math.max(0, lines.size() - MOST_ENTRIES), lines.size());
      kept.forEach(this::remember);
      if (lines.size() > MOST_LINES) {
        UserFile.write(file, (String.join("\n", kept) + "\n").getBytes(UTF_8));
        unfinished = false;
      }
    } catch (IOException _) {
      // The session goes on with what has been read.
    }
  }

  private List<String> soundLines() throws IOException {
    byte[] bytes;
    try (FileChannel in = FileChannel.open(file)) {
      in.position(Math.max(0, in.size() - MOST_BYTES));
      bytes = Channels.newInputStream(in).readNBytes(MOST_BYTES);
    }
    unfinished = bytes.length > 0 && bytes[bytes.length - 1] != '\n';
    List<String> lines = new ArrayList<>();
    for (int start = 0, end = 0; start < bytes.length; start = ++end) {
      while (end < bytes.length && bytes[end] != '\n') {
        end++;
      }
      try {
        String line =
            UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, start, end - start)).toString();
        if (ENTRY.matcher(line).matches()) {
          lines.add(line);
        }
      } catch (CharacterCodingException damaged) {
        // Only this line is lost.
      }
    }
    return lines;
  }

  private void remember(String line) {
    Matcher entry = ENTRY.matcher(line);
    if (entry.matches()) {
      String text = ESCAPE.matcher(entry.group(2)).replaceAll(escape -> meaning(escape.group(1)));
      super.internalAdd(Instant.ofEpochMilli(Long.parseLong(entry.group(1))), text);
    }
  }

  private static String meaning(String escaped) {
    return switch (escaped) {
      case "n" -> "\n";
      case "r" -> "\r";
      default -> Matcher.quoteReplacement(escaped);
    };
  }

  /** One write for each entry, so that sessions which share the file do not mix theirs. */
  @Override
  protected void internalAdd(Instant time, String text) {
    super.internalAdd(time, text);
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      return;
    }
    String escaped = text.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r");
    String line = (unfinished ? "\n" : "") + time.toEpochMilli() + ":" + escaped + "\n";
    try (FileChannel out = FileChannel.open(file, Set.of(CREATE, APPEND), forOwnerOnly())) {
      ByteBuffer bytes = UTF_8.encode(line);
      out.write(bytes);
      unfinished = bytes.hasRemaining();
    } catch (IOException _) {
      // The entry is remembered for this session only.
    }
  }

  private FileAttribute<?>[] forOwnerOnly() {
    if (!file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      return new FileAttribute<?>[0];
    }
    return new FileAttribute<?>[] {
      PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
    };
  }
}
