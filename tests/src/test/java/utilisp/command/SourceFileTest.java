package utilisp.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.core.stream.Encodings;
import utilisp.core.vm.Host;
import utilisp.repl.Main;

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
    "bad-type.l, (?s)bad-type.l:1: .*42.*car.*inner.*outer.*bad-type.l:4"
  })
  void aBadFileNamesItsLine(String file, String pattern) {
    Outcome outcome = run(file);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).containsPattern("^" + pattern);
  }

  @ParameterizedTest
  @ValueSource(strings = {"utf8-bom-crlf.l", "utf16le-bom.l", "utf16be-bom.l", "cr-only.l"})
  void standardInputMayBeSavedAsAFileMay(String file) throws IOException {
    byte[] plain = Files.readAllBytes(INPUTS.resolve("utf8.l"));
    assertThat(piped(Files.readAllBytes(INPUTS.resolve(file)))).isEqualTo(piped(plain));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void pipedSourceHasItsLinesHoweverTheyEnd(String end) {
    String text = "#!x\n; c\n(string-length \"a\nb\")\n\ufeff(readline)d\nx\n\032";
    assertThat(piped(text.replace("\n", end).getBytes(UTF_8)))
        .startsWith("3\n\"d\"\n<stdin>:6: unbound variable: x")
        .doesNotContain("\032");
  }

  @Test
  void aProgramStillGetsTheBytesOfStandardInput() {
    assertThat(piped("(list (tyi) (tyi))\r\n(sref \"\r\" 0)".getBytes(UTF_8)))
        .isEqualTo("(13 10)\n13\n");
  }

  /** What the top level writes, on both outputs, when the bytes come a few at a time. */
  private static String piped(byte[] input) {
    InputStream trickle =
        new ByteArrayInputStream(input) {
          @Override
          public synchronized int read(byte[] bytes, int offset, int length) {
            return super.read(bytes, offset, Math.min(length, 5));
          }
        };
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Main.run(List.of(), new Host(trickle, out, out));
    return out.toString(UTF_8);
  }

  @ParameterizedTest
  @CsvSource({
    "cp932, 9e778e52e2c4, 檜山籠",
    "CP-932, 8740, ①",
    "cp936, 80, €",
    "cp949, 8141, 갂",
    "cp950, a3e1, €",
    "cp874, 80, €",
    "cp65001, c3a9, é",
    "Shift_JIS, 8160, 〜"
  })
  void aCodePageIsThatOfWindows(String name, String bytes, String text) {
    assertThat(new String(HexFormat.of().parseHex(bytes), Encodings.named(name))).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "(print_2)|3000",
        "(list 1_2)|00A0",
        "(progn (defun f (x_y) x) (f 1 2))|00A0",
        "(progn (defun f (x_) x) (f 1))|3000",
        "(progn (defun_g () 1))|202F",
        "(let (_(x 1)) x)|3000",
        "(let ((x_1)) x)|3000",
        "(setq x_1)|3000",
        "(progn (defun f (a b) a) (f (quote a_b)))|3000",
        "(prog () (go_a))|200B",
        "(throw (quote a_) 1)|2003"
      })
  void anErrorNamesACharacterThatLooksLikeABlank(String form, String code) {
    String text = form.replace("_", Character.toString(Integer.parseInt(code, 16)));
    assertThat(Outcome.of(INPUTS, "", "-e", text).err()).contains("U+" + code);
  }

  @Test
  void suchACharacterInAStringOrACommentIsNotBlamed() {
    String form = "(progn 'a\u3000b (cons \"\u3000\" ; \u3000\n))";
    assertThat(Outcome.of(INPUTS, "", "-e", form).err())
        .contains("number of arguments")
        .doesNotContain("U+");
  }

  @Test
  void suchACharacterIsFoundOnALaterLineOfTheForm() {
    assertThat(Outcome.of(INPUTS, "", "-e", "(setq a 1\n b\u30002\n)").err())
        .contains("b<U+3000>2");
  }
}
