package utilisp.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddingDocsTest {
  @Test
  void exampleCompilesAndPrintsWhatThePageSays(@TempDir Path folder) throws Exception {
    String page =
        Files.readString(Path.of(System.getProperty("utilisp.root"), "docs/embedding.md"));
    Path source = Files.writeString(folder.resolve("Example.java"), block(page, "java"));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), source.toString())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .isEqualToNormalizingNewlines(block(page, "text"));
    assertThat(process.waitFor()).isZero();
  }

  private static String block(String page, String language) {
    int start = page.indexOf('\n', page.indexOf("```" + language)) + 1;
    return page.substring(start, page.indexOf("```", start));
  }
}
