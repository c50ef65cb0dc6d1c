package utilisp.repl.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import utilisp.repl.Call;

/** Programs of several files, the command, and what a hostile file can do to it. */
class ProgramsTest {
  @TempDir Path folder;

  private void verify(String text, String... arguments) throws IOException {
    new Planted(folder, text).verify(arguments);
  }

  @Test
  void followsLoads() throws IOException {
    verify(
        """
        --- main.l
        (require 'common)
        (require 'shapes)
        (mapc '("a" "b") '(lambda (name) (loadfile (string-append "parts/" name))))
        (defun later () (exfile "parts/c.l") (from-c (in-c (not code))))
        (when (from-a) (from-b) (point-x (make-point 1 2)))
        (make-point 1 2 3)                 ;! make-point takes 0 to 2
        (from-d)                           ;! undefined function: from-d
        --- shapes.l
        (require 'main)
        (defstruct point x y)
        (defun broken () (car))            ;! car takes 1
        --- parts/a.l
        (defun from-a () 1)
        --- parts/b.l
        (defun from-b () (from-a))
        --- parts/c.l
        (defun from-c (x) x)
        (defmacro in-c (x) `',x)
        """);
  }

  @Test
  void aFileThatCannotBeFoundMayDefineAnything() throws IOException {
    verify(
        """
        (require 'lost)                    ;! cannot find the library lost
        (exfile "/some/other/machine.l")
        (from-it (of this))
        (cons 1)                           ;! cons takes 2
        """);
  }

  private static final String RELYING =
      """
      --- data.l
      (defshape circle (radius) (scale ?r radius))
      (defun draw () (list (circle-area 1) width depth))
      (circle-area)                        ;! circle-area takes 1
      (scale 1 total)                      ;! sets total
      --- macros.l
      (defmacro defshape (name vars form) `(defun ,(suffixed name) ,vars ,form))
      --- names.l
      (defun suffixed (name) (intern (string-append name "-area")))
      (defun scale (a b) (let ((depth 1)) (draw)))
      --- settings.l
      (setq width 80)
      --- syntax.l
      (readmacro "?" '(lambda () (list 'quote (read))))
      --- unrelated.l
      (require 'common)
      (defun sum (total) (when total 1))
      """;

  @Test
  void filesMayRelyOnTheirNeighbours() throws IOException {
    verify(RELYING, "data.l");
    verify(RELYING, ".");
  }

  @Test
  void filesNamedTogetherNeedLittleEvidence() throws IOException {
    verify(
        """
        --- a.l
        (defun run (hook) (let ((environment nil)) (funcall hook)))
        --- b.l
        (mapc '("x" "y") '(lambda (axis) (set (intern (string-append axis "max")) 0)))
        --- c.l
        (defun describe (a b c) (list a b c))
        --- d.l
        (defun hook () (list environment xmax (describe 1 2 3)))
        (defun other () thing)             ;! sets thing
        """,
        ".");
  }

  @Test
  void aLongFileIsCheckedToItsEndWhenLoaded() throws IOException {
    String filler = "(list" + " (list)".repeat(1000) + ")\n";
    verify(
        "--- main.l\n(require 'long)\n(last-one)\n--- long.l\n"
            + filler.repeat(210)
            + "(defun last-one () 1)");
  }

  @Test
  void aScriptIsNoLibraryForAnother() throws IOException {
    verify(
        """
        --- main.l
        (print (if t 1 2))                 ;! undefined function: if
        --- other.l
        (defmacro if (a b c) `(cond (,a ,b) (t ,c)))
        (print (if t 1 2))
        """);
  }

  @Test
  void aLoaderAboveGivesItsContext() throws IOException {
    verify(
        """
        --- main.l
        (require 'common)
        (exfile "src/part.l")
        --- src/part.l
        (defun f (x) (if x (g) 2))         ;! undefined function: g
        """,
        "src/part.l");
  }

  @Test
  void anotherVersionOfAFileExcusesNothing() throws IOException {
    verify(
        """
        --- main.l
        (defun a () (b))                   ;! undefined function: b
        --- old.l
        (defun a () (b))
        (defun b () 1)
        """);
  }

  @Test
  void checkingDoesNoHarm() throws IOException {
    Files.writeString(folder.resolve("kept.txt"), "kept");
    verify(
        """
        (macro writes (forms) (close (outopen (stream "kept.txt"))))
        (macro runs (forms) (call "touch made.txt"))
        (macro dumps (forms) (dumpfile "made.txt"))
        (macro talks (forms) (print 'noise) (print 'noise (outopen (stream 2))) (read))
        (macro quits (forms) (quit 7))
        (macro spins (forms) (unwind-protect (loop) (loop)))
        (defun dive () (1+ (dive)))
        (macro dives (forms) (dive))
        (macro fills (forms) (vector 100000000))
        (defmacro grows (x) `(list (grows ,x) (grows ,x)))
        (macro circles (forms) (let ((l (list 'progn 1))) (rplaca (cdr l) l) (rplacd (cdr l) l) l))
        (macro hangs (forms) (let ((l (list 1))) (length (rplacd l l))))
        (defun f () (writes) (runs) (dumps) (talks) (quits) (spins) (dives) (fills) (hangs))
        (defun g () (grows 1))
        (defun h () (circles))
        (setq s (outopen (stream "made.txt")))
        (cons 1)                           ;! cons takes 2
        """);
    assertThat(folder.resolve("kept.txt")).hasContent("kept");
    assertThat(folder.resolve("made.txt")).doesNotExist();
  }

  @Test
  void anEndlessMacroHidesNothingOutsideItsCalls() throws IOException {
    verify(
        """
        --- a.l
        (require 'common)
        (defmacro r () '(r))
        (defmacro again (x) `(when ,x (again ,x)))
        (defun f (x)
          (pritn x)                        ;! undefined function: pritn
          (when x (r))
          (again (unless x 1))
          (car x x))                       ;! car takes 1
        (defun g (x)
          (when x (cdr))                   ;! cdr takes 1
          (unless x (cons)))               ;! cons takes 2
        --- b.l
        (defun h () (pritn (f 1)))         ;! undefined function: pritn
        """,
        ".");
  }

  @Test
  void aFormThatAMacroRepeatsIsOneFinding() throws IOException {
    verify(
        """
        (defmacro thrice (x) `(progn ,x ,x ,x))
        (thrice (thrice (thrice (lost))))  ;! undefined function: lost
        (lost)                             ;! undefined function: lost
        """);
  }

  @Test
  void columnsCountCharactersInAnyEncoding() throws IOException {
    Files.writeString(
        folder.resolve("a.l"), "; 注釈\n(print \"漢字\" 未定義)\n", Charset.forName("EUC-JP"));
    assertThat(Call.in(folder, "--check", "--encoding", "EUC-JP", "a.l").out())
        .isEqualTo("a.l:2:13: unbound variable: nothing binds or sets 未定義\n");
    assertThat(Call.in(folder, "check", "a.l").out())
        .hasLineCount(1)
        .startsWith("a.l:2:1: ")
        .contains("--encoding");
  }

  @Test
  void anUnreadableFileDoesNotStopTheOthers() throws IOException {
    Files.writeString(folder.resolve("a.l"), "(car)");
    Call call = Call.in(folder, "check", "none.l", "a.l");
    assertThat(call.status()).isEqualTo(2);
    assertThat(call.err()).contains("cannot read none.l");
    assertThat(call.out()).startsWith("a.l:1:1: ");
    assertThat(Call.in(folder, "check").status()).isEqualTo(2);
  }

  @Test
  void saysNothingOfOurOwnPrograms() {
    Call call =
        Call.in(
            Path.of("..").toAbsolutePath().normalize(),
            "check",
            "lib",
            "tests/bench",
            "tests/lisp");
    assertThat(call).isEqualTo(new Call(0, "", ""));
  }
}
