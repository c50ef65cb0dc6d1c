package utilisp.repl.terminal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.jline.reader.LineReader;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.terminal.impl.DumbTerminal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryFileTest {
  @TempDir Path folder;

  private static HistoryFile open(Path file) throws IOException {
    try (DumbTerminal terminal =
        new DumbTerminal(InputStream.nullInputStream(), OutputStream.nullOutputStream())) {
      LineReaderImpl reader = new LineReaderImpl(terminal);
      reader.setVariable(LineReader.HISTORY_SIZE, HistoryFile.MOST_ENTRIES);
      HistoryFile history = new HistoryFile(file);
      history.attach(reader);
      return history;
    }
  }

  private static List<String> entries(Path file) throws IOException {
    List<String> entries = new ArrayList<>();
    open(file).forEach(entry -> entries.add(entry.line()));
    return entries;
  }

  @Test
  void damageCostsOnlyItsOwnLines() throws IOException {
    String text =
        "1:first\n2:caf\351\nno time\n99999999999999999999:x\n\0\0\0\n3:a\\nb\\\\$\r\n\n4:end\\\n17";
    Path file = Files.write(folder.resolve("history"), text.getBytes(ISO_8859_1));
    open(file).add("new\n\\ line");
    assertThat(entries(file)).containsExactly("first", "a\nb\\$", "end", "new\n\\ line");
  }

  @Test
  void trimmingKeepsTheNewestEntriesAndTheLink() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "1:old\n".repeat(13_000) + "2:new\n");
    Path link = Files.createSymbolicLink(folder.resolve("link"), file);
    assertThat(entries(link)).hasSize(HistoryFile.MOST_ENTRIES).endsWith("new");
    assertThat(link).isSymbolicLink();
    assertThat(Files.readAllLines(file)).hasSize(HistoryFile.MOST_ENTRIES).endsWith("2:new");
  }

  @Test
  void aNewFileIsPrivateAndAnImpossibleOneDoesNoHarm() throws IOException {
    open(folder.resolve("history")).add("secret");
    assertThat(Files.getPosixFilePermissions(folder.resolve("history")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    HistoryFile inAFolder = open(folder);
    inAFolder.add("kept");
    assertThat(inAFolder.get(0)).isEqualTo("kept");
  }
}
