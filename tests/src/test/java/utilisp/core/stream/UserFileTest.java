package utilisp.core.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UserFileTest {
  private static final UserFile.Content FAILING =
      out -> {
        out.write(new byte[100_000]);
        throw new IOException("disk full");
      };

  @TempDir Path folder;

  private static void write(Path path, String text) throws IOException {
    UserFile.write(path, text.getBytes(UTF_8));
  }

  @Test
  void aWriteLeavesTheOldFileOrTheNew() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "old");
    Path link = Files.createSymbolicLink(folder.resolve("link"), file);
    assertThatThrownBy(() -> UserFile.write(link, FAILING)).hasMessage("disk full");
    assertThat(file).hasContent("old");

    write(link, "n");
    assertThat(file).hasContent("n");
    assertThat(link).isSymbolicLink();
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("file", "link");
  }

  @Test
  void aLinkToAMissingFileMakesThatFile() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("file"));
    write(link, "new");
    assertThat(link).isSymbolicLink();
    assertThat(folder.resolve("file")).hasContent("new");

    Path circle = Files.createSymbolicLink(folder.resolve("circle"), Path.of("circle"));
    assertThatThrownBy(() -> write(circle, "")).hasMessageContaining("symbolic links");
  }

  @Test
  void hardLinksStayOneFile() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "old");
    Path other = Files.createLink(folder.resolve("other"), file);
    assertThatThrownBy(() -> UserFile.write(file, FAILING)).hasMessage("disk full");
    assertThat(other).hasContent("old");
    write(file, "longer");
    assertThat(other).hasContent("longer");
    write(file, "s");
    assertThat(other).hasContent("s");
  }

  @Test
  void theOwnerAndTheModeStay() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "old");
    if (Files.getAttribute(file, "unix:uid").equals(0)) {
      Files.setAttribute(file, "unix:uid", 4321);
      Files.setAttribute(file, "unix:gid", 8765);
    }
    Files.setAttribute(file, "unix:mode", 0b111_101_001);
    Map<String, Object> before = Files.readAttributes(file, "unix:uid,gid,mode");
    write(file, "new");
    assertThat(file).hasContent("new");
    assertThat(Files.readAttributes(file, "unix:uid,gid,mode")).isEqualTo(before);
  }

  @Test
  void aLogBehindADescriptorKeepsItsLines() throws IOException {
    assumeTrue(Files.isDirectory(Path.of("/proc/self/fd")));
    Path log = Files.writeString(folder.resolve("log"), "earlier\n");
    try (OutputStream held = Files.newOutputStream(log, StandardOpenOption.APPEND);
        Stream<Path> all = Files.list(Path.of("/dev/fd"))) {
      Path descriptor = all.filter(path -> leadsTo(path, log)).findFirst().orElseThrow();
      write(Files.createSymbolicLink(folder.resolve("link"), descriptor), "report\n");
      held.write("later\n".getBytes(UTF_8));
    }
    assertThat(log).hasContent("earlier\nreport\nlater\n");
  }

  private static boolean leadsTo(Path descriptor, Path file) {
    try {
      return Files.isSameFile(descriptor, file);
    } catch (IOException closedMeanwhile) {
      return false;
    }
  }
}
