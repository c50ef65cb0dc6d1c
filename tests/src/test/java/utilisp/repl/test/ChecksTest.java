package utilisp.repl.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** What the checks say when they fail, and the forms around them. */
class ChecksTest extends InTestFolder {
  @Test
  void checkShowsOperandsThatItHasEvaluatedOnce() throws IOException {
    String program =
        """
        (setq n 0 l (list 1 "two"))
        (defun next () (setq n (1+ n)))
        (defmacro quoted-p (x) `(eq ',x 'y))
        (deftest a
          (check (lessp (next) n))
          (check (and (consp l) (not (member (car l) l)) never-bound) "for" (list n))
          (check (quoted-p l))
          (check (= n 1) (next))
          (check-equal 1 n))
        """;
    assertThat(stressedReport(program))
        .isEqualTo(
            """
            a.l:5: FAIL in a: (check (lessp (next) n))
                (next) = 1
                n = 1
            a.l:6: FAIL in a: (check (and (consp l) (not (member (car l) l)) never-bound))
                (consp l) = t
                l = (1 "two")
                (not (member (car l) l)) = nil
                (member (car l) l) = (1 "two")
                (car l) = 1
                note: for (1)
            a.l:7: FAIL in a: (check (quoted-p l))
            FAIL  a.l (1 of 1 test)
            0 passed, 1 failed
            """);
  }

  @Test
  void showingOperandsChangesNoVerdict() throws IOException {
    String program =
        """
        (defun dies-p (x) (let ((w (weak-cons x nil))) (setq x nil) (gc) (null (weak-car w))))
        (defun has (x l) (check (some l (function (lambda (y) (eq x y))))))
        (compile has)
        (defun vector (x) x) (defun or (x) x)
        (deftest a (check (dies-p (list 1)) 'note) (has 2 '(1 2)))
        (deftest b (let ((y 1)) (let ((y 2)) (check (equal '((y . 1)) (oldvalue 1))))))
        """;
    assertThat(stressedReport(program)).endsWith("2 passed, 0 failed\n");
  }

  @Test
  void errorInAnOperandKeepsItsOwnLine() throws IOException {
    assertThat(stressedReport("(setq x 5)\n(deftest a (check (eq x\n (car x)) 'note))"))
        .startsWith("a.l:3: ERROR in a");
  }

  @Test
  void checkEqualShowsTheFirstDifference() throws IOException {
    String program =
        """
        (defun upto (n) (do ((l nil (cons n l)) (n n (1- n))) ((0= n) l)))
        (defun ring (l) (rplacd (last l) l) l)
        (defun text (end) (string-append (make-string 500 "x") (string 10) end))
        (deftest a
          (check-equal (list 0 (upto 300)) (list 0 (subst 'x 250 (upto 300))))
          (check-equal '(1 2 3) '(1 2))
          (check-equal 1.5 1.5000001)
          (check-equal (list (text "same")) (list (text "sane")))
          (check-equal (ring (list 1 2)) (ring (list 1 2 1 3)))
          (check-equal (vector 1 '((a))) (vector 1 '((a)))))
        (deftest b (check-equal (ring (list 1 2)) (ring (list 1 2 1 2))))
        """;
    String report = report(program);
    assertThat(report)
        .contains(
            """
                first difference at (nth 249 (nth 1 it)):
                  expected: 250
                  actual:   x
            """,
            "first difference at (nthcdr 2 it), where the list ends too soon:",
            """
                first difference at (sref (nth 0 it) 503), on line 2 of the string:
                  expected: "...xxxxxxxxxxxxxxxxxxxxx\\nsame"
            """,
            """
                expected: #1=(1 2 . #1#)
                actual:   #1=(1 2 1 3 . #1#)
                first difference at (nth 3 it):
            """,
            "actual:   +0.15000001^+01",
            "vectors are equal only if their elements are eq")
        .endsWith("1 passed, 1 failed\n");
    assertThat(report.lines()).allMatch(line -> line.length() < 110);
  }

  @Test
  void checkCollectedShowsWhatKeepsTheValue() throws IOException {
    String program =
        """
        (defun fresh-dies () (check-collected (list 1)))
        (deftest leak (setq cache (list 1 (list 'leaked))) (check-collected (cadr cache) "leak"))
        (deftest freed
          (check-collected (prog1 (cadr cache) (setq cache nil)))
          (check-collected (let ((x (list 1))) (finalize (list x) 'car) x))
          (compile fresh-dies)
          (fresh-dies))
        """;
    assertThat(stressedReport(program))
        .containsSubsequence(
            "FAIL in leak", "(leaked) is kept alive", "variable cache", "note: leak")
        .endsWith("1 passed, 1 failed\n");
  }

  @Test
  void fixturesRunAroundEachLaterTestOfTheirFile() throws IOException {
    write("other.lisp", "(deftest other (check t))");
    String program =
        """
        (deftest early (check t))
        (before-each (princ "<")) (after-each (princ ">"))
        (before-each (princ "[")) (after-each (princ "]"))
        (deftest passes (check (princ 1)))
        (exfile "other.lisp")
        (deftest skips (skip-test "not today") (princ 2))
        (catch 'out (deftest leaves (princ 3) (throw 'out)))
        (deftest errs (princ 4) (car 1))
        (deftest quits (princ 5) (quit))
        """;
    assertThat(stressedReport(program))
        .startsWith("<[1]><[]>\na.l:6: SKIP skips: not today\n<[3]>\n")
        .contains("<[4]>", "<[5]>")
        .endsWith("3 passed, 3 failed, 1 skipped\n");
  }

  @Test
  void skipHidesNoFailure() throws IOException {
    String program =
        """
        (deftest a (check nil) (skip-test 'late))
        (after-each (check nil))
        (deftest b (skip-test 'early))
        (skip-test "the rest")
        (deftest c (car 1))
        """;
    assertThat(report(program)).endsWith("0 passed, 2 failed, 1 skipped\n");
    write("a.l", "(deftest a (skip-test 'why))");
    assertThat(test().status()).isZero();
  }

  @Test
  void endlessFixturesAreAnErrorAndEachLoadStartsWithNone() throws IOException {
    write("other.lisp", "(before-each (incr n 1)) (deftest other (check-equal 1 n) (setq n 0))");
    String program =
        """
        (setq n 0) (exfile "other.lisp") (exfile "other.lisp")
        (loop (before-each (incr n 1)))
        (deftest a (check-equal 1000 n))
        """;
    assertThat(report(program))
        .startsWith("a.l:2: ERROR in (top level): a file may have at most 1000 uses of before-each")
        .endsWith("3 passed, 1 failed\n");
  }

  @Test
  void expectedFailureHoldsOnlyIfACheckFails() throws IOException {
    String program =
        """
        (deftest known (check (expect-failure "a bug" (check nil) (check t))))
        (deftest mended (expect-failure "an old bug" (check t)))
        (deftest broken (expect-failure "a bug" (check nil) (car 1)))
        (deftest left (catch 'out (expect-failure "a bug" (throw 'out))))
        (deftest after (expect-failure "a bug" (check nil)) (check nil))
        """;
    assertThat(stressedReport(program))
        .doesNotContain("in known")
        .contains("a.l:2: FAIL in mended", "because: an old bug", "a.l:3: ERROR in broken")
        .endsWith("1 passed, 4 failed\n");
  }

  @Test
  void testThatChecksNothingDrawsAWarning() throws IOException {
    assertThat(report("(deftest idle (+ 1 2))\n(deftest busy (check t))"))
        .isEqualTo(
            "a.l:1: warning: idle checks nothing\nok    a.l (2 tests)\n2 passed, 0 failed\n");
  }
}
