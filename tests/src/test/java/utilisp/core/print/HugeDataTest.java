package utilisp.core.print;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.core.TestLisp;
import utilisp.gc.CollectorKind;
import utilisp.gc.HeapOptions;

/** Reading and printing what is very deep, very long or circular. */
final class HugeDataTest {
  private static final String HELPERS =
      """
      (setq printlevel 0 printlength 0)
      (defun rd (text) (read (inopen (string-stream text))))
      (defun repeat (n text) (string-change (make-string n "x") "x" text))
      (defun nest (n wrap) (do ((i 0 (1+ i)) (x 'a (funcall wrap x))) ((= i n) x)))
      """;

  private static TestLisp withStack(int words) {
    TestLisp lisp =
        new TestLisp(CollectorKind.MORRIS, HeapOptions.DEFAULT.withStackWords(words), 0);
    lisp.eval(HELPERS);
    return lisp;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(rd (repeat 200000 \"(\"))",
        "(rd (repeat 200000 \"'\"))",
        "(rd (repeat 200000 \"`\"))",
        "(rd (repeat 200000 \"#(\"))",
        "(rd (repeat 200000 \"#\\\"))",
        "(rd (repeat 200000 \"(a . \"))",
        "(progn (readmacro \"!\" 'read) (rd (repeat 200000 \"!\")))",
        "(print (nest 200000 'list))",
        "(print (nest 200000 '(lambda (x) (object 'in x))))",
        "(let ((knot (list 1))) (print (rplaca knot knot)))",
        "(let ((v (vector 1))) (vset v 0 v) (prind v 4))",
        "(let ((q (list 'quote 1))) (rplaca (cdr q) q) (prind q 4))"
      })
  void whatIsTooDeepOverflowsTheLispStack(String form) {
    try (TestLisp lisp = withStack(1 << 17)) {
      assertThat(lisp.eval(form)).startsWith("abandoned: stack overflow");
      assertThat(lisp.eval("(rd \"(a)\")")).isEqualTo("(a)");
    }
  }

  @Test
  void deepDataMakesTheRoundTrip() {
    int depth = Boolean.getBoolean("utilisp.long") ? 1_000_000 : 100_000;
    try (TestLisp lisp = withStack(HeapOptions.DEFAULT.stackWords())) {
      String text = "(".repeat(depth) + "a" + ")".repeat(depth);
      lisp.eval("(progn (prin1 '" + text + ") nil)");
      assertThat(lisp.output().equals(text)).isTrue();
    }
  }

  @Test
  void aLongTemplateNeedsNoStack() {
    try (TestLisp lisp = withStack(1 << 12)) {
      assertThat(lisp.eval("(length `(" + "a ".repeat(100_000) + "))")).isEqualTo("100000");
    }
  }

  @Test
  void prindWritesInProportionToDepth() {
    try (TestLisp lisp = withStack(1 << 17)) {
      lisp.eval("(prind (nest 1000 '(lambda (x) (list 'f 1 x))))");
      int small = lisp.output().length();
      lisp.eval("(prind (nest 10000 '(lambda (x) (list 'f 1 x))))");
      assertThat(lisp.output().length()).isBetween(9 * small, 11 * small);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"(print ring)", "(prind ring)", "(print (object 'a ring))"})
  void anEndlessPrintAnswersAnInterrupt(String form) {
    try (TestLisp lisp = withStack(1 << 12)) {
      lisp.eval("(progn (setq ring (list 1)) (rplacd ring ring) nil)");
      CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS).execute(lisp::interrupt);
      assertThat(lisp.eval(form)).isEqualTo("abandoned");
    }
  }
}
