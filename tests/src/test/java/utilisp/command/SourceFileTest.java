package utilisp.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Source files as people save them, run as scripts. */
class SourceFileTest {
  private static final Path INPUTS = Outcome.ROOT.resolve("tests/inputs");

  private static Outcome run(String words) {
    return Outcome.of(INPUTS, "", words.split(" "));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "utf8.l",
        "utf8-bom-crlf.l",
        "utf16le-bom.l",
        "utf16be-bom.l",
        "cr-only.l",
        "shebang-formfeed-no-last-newline.l",
        "iso-2022-jp.l",
        "--encoding EUC-JP euc-jp.l",
        "--encoding Shift_JIS shift_jis.l"
      })
  void everyEncodingGivesTheSameOutput(String words) throws IOException {
    assertThat(run(words))
        .isEqualTo(Outcome.success(Files.readString(INPUTS.resolve("expected.txt"))));
  }

  @Test
  void strayBytesInACommentDoNoHarm() {
    assertThat(run("latin1-comment-only.l")).isEqualTo(Outcome.success("3\n"));
  }

  @ParameterizedTest
  @CsvSource({
    "euc-jp.l, euc-jp.l:\\d.*--encoding",
    "shift_jis.l, shift_jis.l:\\d.*--encoding",
    "bad-unclosed.l, bad-unclosed.l:3: ",
    "bad-unclosed-string.l, bad-unclosed-string.l:2: ",
    "bad-type.l, bad-type.l:4: .*42.*car\\s.*inner < outer"
  })
  void aBadFileNamesItsLine(String file, String pattern) {
    Outcome outcome = run(file);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).containsPattern("^" + pattern);
  }
}
