package utilisp.core.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.core.Explanations;
import utilisp.core.TestLisp;
import utilisp.core.vm.Known;

final class LoaderTest {
  private static final Path INPUTS = Path.of(System.getProperty("utilisp.root"), "tests", "inputs");
  private static final String LOAD = "(exfile \"f.l\")";

  private final TestLisp lisp = TestLisp.stressed();

  @AfterEach
  void closeLisp() {
    lisp.close();
  }

  private void save(byte[] bytes) throws IOException {
    Files.write(lisp.directory().resolve("f.l"), bytes);
  }

  /** Each character is one byte. */
  private void save(String bytes) throws IOException {
    save(bytes.getBytes(ISO_8859_1));
  }

  private void assertGreets() {
    assertThat(lisp.eval(LOAD)).isEqualTo("nil");
    assertThat(INPUTS.resolve("expected.txt")).usingCharset("UTF-8").hasContent(lisp.output());
  }

  @ParameterizedTest
  @CsvSource({
    "utf8.l,",
    "utf8.l,Shift_JIS",
    "utf8-bom-crlf.l,",
    "utf8-bom-crlf.l,EUC-JP",
    "utf16le-bom.l,",
    "utf16be-bom.l,",
    "cr-only.l,",
    "shebang-formfeed-no-last-newline.l,",
    "iso-2022-jp.l,",
    "iso-2022-jp.l,Shift_JIS",
    "euc-jp.l,EUC-JP",
    "shift_jis.l,Shift_JIS"
  })
  void everyWayOfSavingGivesTheSame(String file, @Nullable String encoding) throws IOException {
    save(Files.readAllBytes(INPUTS.resolve(file)));
    lisp.vm().host.sourceEncoding = encoding == null ? null : Charset.forName(encoding);
    assertGreets();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "X-UTF-32LE-BOM", "X-UTF-32BE-BOM"})
  void wideEncodingsShowThemselves(String encoding) throws IOException {
    save(Files.readString(INPUTS.resolve("utf8.l")).getBytes(Charset.forName(encoding)));
    assertGreets();
  }

  @ParameterizedTest
  @CsvSource({
    "euc-jp.l,f.l:2 is not valid UTF-8; name the file's encoding with --encoding (it may be"
        + " EUC-JP)",
    "shift_jis.l,f.l:2 is not valid UTF-8; name the file's encoding with --encoding",
    "bad-unclosed.l,form that begins at f.l:3",
    "bad-unclosed-string.l,string that begins at f.l:2"
  })
  void aBadFileNamesItsLine(String file, String explanation) throws IOException {
    save(Files.readAllBytes(INPUTS.resolve(file)));
    assertThat(Explanations.of(lisp, Known.ERR_READ, LOAD)).contains(explanation);
  }

  @Test
  void textThatIsUtf8OnlyByChanceIsNotTaken() throws IOException {
    save("; 挨拶\n(princ \"表\")".getBytes(Charset.forName("EUC-JP")));
    assertThat(Explanations.of(lisp, Known.ERR_READ, LOAD)).contains("f.l:2");
    assertThat(lisp.output()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "EUC-JP", "Shift_JIS"})
  void strayBytesInACommentDoNoHarm(String encoding) throws IOException {
    save("; caf\351\n(princ 1) ; \217\n(princ 2) ; \343\201");
    lisp.vm().host.sourceEncoding = Charset.forName(encoding);
    assertThat(lisp.eval(LOAD) + lisp.output()).isEqualTo("nil12");
  }

  @Test
  void editorsMarksGoButQuotedBytesStay() throws IOException {
    save("; a\r(princ (string-hex-image \"\r\0\r\n\"))\n\357\273\277(princ 1)\f(princ 2)\032");
    assertThat(lisp.eval(LOAD) + lisp.output()).isEqualTo("nil0d000a12");
  }

  @Test
  void aBinaryFileIsRefusedBeforeAnythingRuns() throws IOException {
    byte[] noise = new byte[4096];
    new Random(1).nextBytes(noise);
    for (byte[] bytes : new byte[][] {noise, new byte[10], {'1', ' ', 0x7f, 'E', 'L', 'F', 0}}) {
      save(bytes);
      assertThat(Explanations.of(lisp, Known.ERR_OPEN_CLOSE, LOAD)).contains("binary file");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
          §#!/usr/bin/env utilisp§ → (exfile "f.l") → nil
          (princ 1) (read) → (list (exfile "f.l") 'after) → 1(nil after)
          (unwind-protect (tyi (inopen (string-stream ""))) (princ 1)) (princ 2) → (exfile "f.l") → 1nil
          (close standard-input) (princ 1) → (exfile "f.l") → nil
          (setq s standard-input) (throw 'x) → (progn (catch 'x (exfile "f.l")) (stream-mode s)) → nil
          (setq h err:end-of-file) → (progn (exfile "f.l") (funcall h 1 2)) → nil
          (exstr "(read)") (princ 1) → (progn (exfile "f.l") openfiles) → 1nil
          (setq readtable (vector 256 readtable)) → (progn (exfile "f.l") (eq readtable default-readtable)) → t
          1 → (exfile "f.l" nil 5) → error err:argument-type 5
          1 → (exfile ".") → error err:open-close S#"."
          (return 7) → (prog () (exfile "f.l")) → 7
          (setq shared (list 'hidden 'hidden)) → (progn (package-load "f" shared) (list (eq (car shared) (cadr shared)) (intern-soft "hidden") intern)) → (t nil intern)
          (defun f (s) (funcall intern s)) (compile f) (setq same (eq (f "hidden") 'hidden)) → (progn (package-load "f" same) same) → t
          (push 'hidden all) → (let ((all nil)) (package-load "f") (package-load "f") (eq (car all) (cadr all))) → nil
          """)
  void loads(String file, String form, String expected) throws IOException {
    save(file);
    String value = lisp.eval(form);
    assertThat(lisp.output() + value).isEqualTo(expected);
  }
}
