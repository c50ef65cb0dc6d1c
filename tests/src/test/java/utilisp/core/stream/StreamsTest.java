package utilisp.core.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.core.Explanations;
import utilisp.core.TestLisp;
import utilisp.core.vm.Known;
import utilisp.gc.CollectorKind;

final class StreamsTest {
  private static final String HELPERS =
      """
      (defun in (text) (inopen (string-stream text)))
      (defun save (name text) (let ((s (outopen (stream name)))) (princ text s) (close s)))
      (defun flood (s) (do ((i 0 (1+ i))) ((= i 2000)) (tyo "." s)))
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
          (stream 3) → error err:argument-type 3
          (stream -1) → error err:argument-type -1
          (outopen (stream 0)) → error err:open-close S#0
          (inopen (stream 2)) → error err:open-close S#2
          (inopen (stream ".")) → error err:open-close S#"."
          (list (inopenp ".") (inopenp "") (inopenp (make-string 1 0))) → (nil nil nil)
          (let ((s (in "last"))) (list (readline s) (stream-mode s))) → ("last" inopen)
          (let ((s (in "last"))) (skipline s) (skipline s)) → error err:end-of-file S#"last"
          (let ((s (in "a b"))) (read s) (read s) (current-line s)) → "a b"
          (current-line (in "")) → error err:end-of-file S#""
          (lets ((text (make-string 2 "a")) (s (in text))) (tyi s) (sset text 1 "b") (readch s)) → b
          (let ((a (in "a")) (b (in "b")) (c (in "c"))) (close b) openfiles) → (S#"c" S#"a")
          (progn (in "a") (in "b") (mapc openfiles 'close) openfiles) → nil
          (progn (close terminal-output) (list (stream-mode (outopen terminal-output)) openfiles (inopenp "terminal-out"))) → (outopen nil nil)
          (list (charleft (in "abc")) (fixp (charleft))) → (3 t)
          (cursor (stream "closed")) → error err:io S#"closed"
          (flush (in "a")) → error err:io S#"a"
          (read) → error err:end-of-file S#"terminal-in"
          (let ((s (inopen (save "f" (make-string 50000 "x"))))) (do ((i 0 (1+ i))) ((= i 20000)) (tyi s)) (list (string-length (current-line s)) (cursor s))) → (50000 20000)
          (readline (inopen (save "é ü/ 日本" "x"))) → error err:open-close S#"é ü/ 日本"
          (list (readline (inopen (save "./é ü 日本" "x"))) (inopenp "é ü 日本") (inopenp "e u")) → ("x" t nil)
          (readline (inopen (save (make-string 2 233) "x"))) → "x"
          (lets ((out (outopen (stream "f"))) (s (inopen (stream "f")))) (flood out) (princ "!" out) (string-length (readline s))) → 2001
          (lets ((a (appendopen (save "f" ""))) (b (appendopen (stream "./f")))) (flood a) (princ 1 b) (princ 2 a) (princ 3 b) (substring (readline (inopen (stream "f"))) 1999)) → ".123"
          """)
  void behaves(String form, String expected) {
    try (TestLisp lisp = TestLisp.stressed()) {
      lisp.eval(HELPERS);
      assertThat(lisp.eval(form)).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void theCollectorClosesOnlyWhatWasDropped(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind)) {
      lisp.eval("(setq kept (outopen (stream \"kept\")) dropped (outopen (stream \"dropped\")))");
      Streams streams = Streams.of(lisp.vm());
      Output dropped = streams.output(lisp.vm().heap.value(lisp.vm().symbols.intern("dropped")));
      dropped.write("unsettled");

      lisp.eval("(setq openfiles nil dropped nil) (gc)");

      assertThat(lisp.directory().resolve("dropped")).hasContent("unsettled");
      assertThatThrownBy(() -> ((FileOutput) dropped).out.write(0)).isInstanceOf(IOException.class);
      assertThat(lisp.eval("(list (princ 1 kept) (stream-mode kept))")).isEqualTo("(1 outopen)");
    }
  }

  @Test
  void moreStreamsMayBeOpenThanThereAreRootBlocks() {
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.eval(HELPERS);
      assertThat(
              lisp.eval(
                  "(do ((i 0 (1+ i))) ((= i 600000) (tyi (car (last openfiles)))) (in \"a\"))"))
          .isEqualTo("97");
    }
  }

  @Test
  void explainsARefusal() {
    try (TestLisp lisp = TestLisp.plain()) {
      String open = "(inopen (stream \"absent\"))";
      assertThat(Explanations.of(lisp, Known.ERR_OPEN_CLOSE, open)).startsWith("no such file");
      lisp.eval("(close (outopen (stream \"present\")))");
      lisp.vm().host.allowsFiles = false;
      for (String form : new String[] {"(outopen (stream \"new\"))", "(exfile \"present\")"}) {
        assertThat(Explanations.of(lisp, Known.ERR_OPEN_CLOSE, form)).contains("not allowed");
      }
      assertThat(lisp.eval("(list (inopenp \"present\") (cd \"..\"))")).isEqualTo("(nil -1)");
      assertThat(lisp.directory().resolve("new")).doesNotExist();
    }
  }

  @Test
  void aFullDiskIsAnErrorOfTheWriteOrOfTheEnd() {
    assumeTrue(Files.isWritable(Path.of("/dev/full")));
    try (TestLisp lisp = TestLisp.stressed()) {
      lisp.eval("(setq full (outopen (stream \"/dev/full\")))");
      assertThat(Explanations.of(lisp, Known.ERR_IO, "(print 1 full)"))
          .startsWith("cannot write to /dev/full: ");
      Streams streams = Streams.of(lisp.vm());
      streams.output(lisp.vm().heap.value(lisp.vm().symbols.intern("full"))).write("unsettled");
      assertThat(streams.closeAll()).singleElement().asString().contains("/dev/full");
    }
  }

  @Test
  void aLineIsReadWithoutTheReturnOfItsCrlf() throws IOException {
    try (TestLisp lisp = TestLisp.stressed()) {
      String text = "12\r\n\r\na\rb\r";
      Files.writeString(lisp.directory().resolve("f"), text);
      lisp.eval(
          """
          (defun lengths (s)
            (mapcar '(current-line readline readline readline)
                    '(lambda (f) (string-length (funcall f s)))))
          """);
      assertThat(lisp.eval("(lengths (inopen (stream \"f\")))")).isEqualTo("(2 2 0 4)");
      assertThat(lisp.eval("(lengths (inopen (string-stream \"" + text + "\")))"))
          .isEqualTo("(2 2 0 4)");
    }
  }
}
