package utilisp.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LanguageDocsTest {
  private static final Path ROOT = Path.of(System.getProperty("utilisp.root"));

  @Test
  void theReferenceIsMadeFromTheDeclarations() throws IOException {
    Path fresh = Files.createDirectories(ROOT.resolve("tests/target")).resolve("reference.md");
    Files.writeString(fresh, ReferencePage.text());
    assertThat(Files.readString(ROOT.resolve("docs/reference.md")))
        .withFailMessage("docs/reference.md is stale; run: cp tests/target/reference.md docs/")
        .isEqualTo(Files.readString(fresh));
  }

  /** Each block of Lisp is a run of forms, and {@code ; => value} follows those that it shows. */
  @ParameterizedTest
  @ValueSource(strings = {"language.md", "libraries.md"})
  void theExamplesGiveTheValuesShown(String page) throws IOException {
    Matcher block =
        Pattern.compile("(?s)```lisp\n(.*?)```")
            .matcher(Files.readString(ROOT.resolve("docs").resolve(page)));
    int shown = 0;
    try (TestLisp lisp = TestLisp.plain()) {
      while (block.find()) {
        for (Matcher step = Pattern.compile("(?s)(.*?); => ([^\n]*)").matcher(block.group(1));
            step.find();
            shown++) {
          assertThat(lisp.eval(step.group(1))).as(step.group(1)).isEqualTo(step.group(2));
        }
      }
    }
    assertThat(shown).isPositive();
  }
}
