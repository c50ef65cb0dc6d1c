package utilisp.repl.test;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import utilisp.gc.CollectorKind;
import utilisp.repl.Call;

class TestCommandTest extends InTestFolder {
  private static final String MISTAKES =
      """
      (defun is-one (x)
        (princ "noise")
        (check-equal 1 x))
      (defmacro is-a (x) `(check (eq ,x 'a)))
      (deftest good (is-one 1) (check-error err:index (vref (vector 0) 0)))
      (deftest bad
        (check-equal 3 (+ 1 1))
        (is-one 2)
        (is-a 'b)
        (check-error err:index 5)
        (check-error err:index
          (car 5)))
      """;

  @Test
  void eachFailingCheckIsShownWithItsOwnLine() throws IOException {
    write("a.l", MISTAKES);
    Call call = test("a.l");
    assertThat(call.out())
        .isEqualTo(
            """
            noisenoise
            a.l:7: FAIL in bad: (check-equal 3 (+ 1 1))
                expected: 3
                actual:   2
            a.l:3: FAIL in bad: (check-equal 1 x)
                expected: 1
                actual:   2
                called from line 8
            a.l:9: FAIL in bad: (check (eq 'b 'a))
            a.l:10: FAIL in bad: (check-error err:index 5)
                expected: the error err:index
                actual:   5
            a.l:12: ERROR in bad: illegal argument type: 5, in car
                12 |     (car 5)))
                   |     ^^^^^^^
                repeat: utilisp test --heap utilisp --gc morris --only bad a.l
            FAIL  a.l (1 of 2 tests)
            1 passed, 1 failed
            """);
    assertThat(call.status()).isEqualTo(1);
  }

  @Test
  void manualsExampleIsTrue() throws IOException {
    Path page = Path.of(System.getProperty("utilisp.root"), "docs", "testing.md");
    List<String> parts = Splitter.onPattern("```.*\\R").splitToList(Files.readString(page));
    write("tests/lists.l", parts.get(1));
    assertThat("$ utilisp test --seed 1\n" + test("--seed", "1").out().replace('\\', '/'))
        .isEqualTo(parts.get(3));
  }

  @Test
  void linesAreRightOnEveryCollectorUnderStress() throws IOException {
    write("a.l", MISTAKES);
    String out = test("--gc", "all", "--gc-stress=3", "--heap-size", "256k").out();
    int count = CollectorKind.values().length;
    assertThat(out.lines().filter(line -> line.startsWith("a.l:")))
        .extracting(line -> line.split(":", -1)[1])
        .containsExactly("7", "3", "9", "10", "12");
    assertThat(out.lines().filter(line -> line.endsWith("on all " + count + " collectors")))
        .hasSize(5);
    assertThat(out).endsWith(count + " passed, " + count + " failed\n");
  }

  @Test
  void checksKeepTheirLinesInLoadedAndCompiledHelpers() throws IOException {
    write("helpers.lisp", "\n(defun is-one (x)\n (check-equal 1 x))");
    write(
        "a.l",
        "(exfile \"helpers.lisp\")\n"
            + "(deftest a (is-one 2))\n"
            + "(compile is-one)\n"
            + "(deftest b (is-one 3))");
    assertThat(test("--jit-threshold=0").out())
        .containsSubsequence(
            "helpers.lisp:3: FAIL in a", "called from a.l:2", "helpers.lisp:3: FAIL in b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          (loop)                                      | timed out after 1 s
          (unwind-protect (loop) (loop))              | timed out
          (length (rplacd (setq c (list 1)) c))       | timed out
          """)
  void endlessTestFailsAlone(String form, String cause) throws IOException {
    write("a.l", "(deftest wild (let ((x 2)) " + form + "))");
    write("b.l", "(deftest next (check t))");
    assertThat(test("--timeout", "1").out())
        .contains("a.l:1: ERROR in wild: " + cause)
        .endsWith("1 passed, 1 failed\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          (defun f () (1+ (f))) (f)                   | stack overflow
          (quit 0)                                    | it called quit, with status 0
          (toplevel)                                  | it went to the top level
          (let ((l nil)) (loop (push (vector 99) l))) | out of memory
          (setq l nil) (loop (push (vector 99) l))    | out of memory
          (let ((err:index 'list)) (vref (vector 0) 0)) | its handler returned
          (check)                                     | number of arguments
          """)
  void testThatIsCutShortFailsAlone(String form, String cause) throws IOException {
    write(
        "a.l",
        "(setq x 1) (print 'once)\n(deftest wild (let ((x 2)) "
            + form
            + "))\n(deftest next (check-equal 1 x) (check (vector 20000)))");
    assertThat(test("--max-heap", "512k", "--stack-size", "64k").out())
        .contains("a.l:2: ERROR in wild: ", cause)
        .containsOnlyOnce("once")
        .endsWith("1 passed, 1 failed\n");
  }

  @Test
  void freshLispGoesOnAfterTheTestWhoseInnerOneFilledTheHeap() throws IOException {
    String program =
        """
        (deftest a (deftest a1 (check t)) (deftest a2 (check t)))
        (deftest b (deftest fills (setq l nil) (loop (push (vector 99) l))))
        (deftest c (check (vector 20000)))
        (deftest d (check nil))
        """;
    assertThat(report(program, "--max-heap=512k"))
        .containsSubsequence("ERROR in fills", "FAIL in d")
        .endsWith("5 passed, 2 failed\n");
  }

  @Test
  void mistakesOutsideTestsFailAndTheFileGoesOn() throws IOException {
    write("a.l", "(car 1)\n(check nil)\n(quit)\n(deftest good (check t))\n(deftest open (");
    assertThat(test().out())
        .containsSubsequence("a.l:1: ERROR", "a.l:2: FAIL", "a.l:3: ERROR", "a.l:5: ERROR")
        .endsWith("1 passed, 4 failed\n");
  }

  @Test
  void eachFileHasAFreshLispAndMayRedefineTheChecks() throws IOException {
    write(
        "tests/a.l",
        "(setq seen t) (defun check (x) x) (defun throw (x) x) (defun equal (a b) nil)(deftest a"
            + " (check nil) (check-equal '(1) (list 1)) (check-error err:argument-type (car 1)))");
    write("tests/deep/b.l", "(deftest b (check (not (boundp 'seen))))");
    write("tests/data/c.l", "(car 1)");
    write("tests/.testignore", "data\n");
    Call call = test("tests", "tests/a.l");
    assertThat(call.out()).endsWith("2 passed, 0 failed\n");
    assertThat(call.status()).isZero();
  }

  @Test
  void noTestFoundIsAFailureAndNoFileAWrongCall() throws IOException {
    write("a.l", MISTAKES);
    assertThat(test("--filter", "oo").status()).isZero();
    assertThat(test("--filter", "none"))
        .isEqualTo(
            new Call(
                1,
                "0 passed, 0 failed\n",
                "utilisp: no test found with 'none' in its name in 1 file\n"));
    write("binary", "\0\1\2\3");
    assertThat(test("binary").status()).isEqualTo(2);
    assertThat(test("missing").status()).isEqualTo(2);
    assertThat(test("--timeout", "soon").status()).isEqualTo(2);
    assertThat(Call.in(folder, "--filter", "x", "a.l").status()).isEqualTo(2);
  }

  @Test
  void onlyTheFirstFailedTestsPayForHints() throws IOException {
    String report = report("(deftest a (revers nil))\n".repeat(25));
    assertThat(report.lines().filter(line -> line.contains("did you mean"))).hasSize(20);
    assertThat(report).endsWith("0 passed, 25 failed\n");
  }

  @Test
  void noTestFileIsPassedOverInSilence() throws IOException {
    write("a.l", "(deftest a (check t))");
    write("B.L", "(deftest b (check nil))");
    assertThat(test().out()).endsWith("1 passed, 1 failed\n");
    Files.createSymbolicLink(folder.resolve("c.l"), folder.resolve("gone"));
    Call call = test();
    assertThat(call.out()).contains("cannot read c.l").endsWith("1 passed, 2 failed\n");
    assertThat(call.status()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (deftest a (check nil)) (quit)      | 1
          (deftest a (check nil) (quit))      | 1
          (deftest a (check nil)) (read)      | 1
          (deftest a (check nil)) (toplevel)  | 1
          (expect-failure 1 (check t)) (quit) | 1
          (deftest a (check nil)) (quit 3)    | 3
          (deftest a (check t)) (quit)        | 0
          """)
  void scriptFailsWithItsTestsHoweverItEnds(String script, int status) throws IOException {
    write("a.l", script);
    assertThat(Call.in(folder, "a.l").status()).isEqualTo(status);
  }

  @Test
  void scriptRunsItsTestsAndFailsWithThem() throws IOException {
    write(
        "a.l",
        "(print (deftest a (check t)))\n"
            + "(print (deftest b (do ((i 0 (1+ i))) ((= i 105)) (check nil))))");
    Call call = Call.in(folder, "a.l");
    assertThat(call.out())
        .startsWith("t\na.l:2: FAIL in b")
        .endsWith("5 more checks failed\nnil\n");
    assertThat(call.status()).isEqualTo(1);
  }
}
