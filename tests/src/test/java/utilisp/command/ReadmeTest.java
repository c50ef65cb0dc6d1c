package utilisp.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keeps the README's session and links true. */
class ReadmeTest {
  private static final Path README = Outcome.ROOT.resolve("README.md");
  private static final int PROMPT_LENGTH = "> ".length();

  @Test
  void sessionIsWhatATerminalShows(@TempDir Path home) throws IOException, InterruptedException {
    String text = Files.readString(README);
    int start = text.indexOf("```text\n") + "```text\n".length();
    String session = text.substring(start, text.indexOf("```", start));
    StringBuilder shown = new StringBuilder();
    try (Pty pty = new Pty(100, home, Map.of("TERM", "dumb"))) {
      pty.until("\n> ");
      shown.append("> ");
      List<String> typed = session.lines().filter(line -> line.matches("[>@] .*")).toList();
      for (int i = 0; i < typed.size(); i++) {
        String next = i + 1 < typed.size() ? typed.get(i + 1).substring(0, PROMPT_LENGTH) : "> ";
        pty.type(typed.get(i).substring(PROMPT_LENGTH) + "\n");
        shown.append(pty.until("\n" + next)).append("\n").append(next);
      }
    }
    assertThat(shown).hasToString(session + "> ");
  }

  @Test
  void linksAndPagesMatch() throws IOException {
    List<Path> linked =
        Pattern.compile("\\]\\((docs/[^)]+)\\)")
            .matcher(Files.readString(README))
            .results()
            .map(link -> Outcome.ROOT.resolve(link.group(1)))
            .toList();
    try (Stream<Path> pages = Files.list(Outcome.ROOT.resolve("docs"))) {
      assertThat(pages.toList()).hasSameElementsAs(linked);
    }
  }
}
