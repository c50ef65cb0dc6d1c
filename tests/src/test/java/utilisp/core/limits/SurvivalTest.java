package utilisp.core.limits;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.core.TestLisp;
import utilisp.gc.CollectorKind;
import utilisp.gc.HeapOptions;
import utilisp.gc.verify.HeapVerifier;

/** Running out of stack or heap, wherever it happens, ends only the computation. */
class SurvivalTest {
  private static final HeapOptions SMALL =
      HeapOptions.DEFAULT.withSizes(1 << 20, 1 << 20).withStackWords(1 << 12);

  /** Places in which to call {@code (doom)}. */
  private static final List<String> PLACES =
      List.of(
          "(doom)",
          "(let ((err:argument-type '(lambda (what where) (doom)))) (car 1))",
          "(let ((print:fixnum '(lambda (x slash) (doom)))) (print '((1))))",
          "(let ((gc-hook '(lambda (bytes) (doom)))) (gc))",
          "(let ((intern '(lambda (name) (doom)))) (read (inopen (string-stream \"((a))\"))))",
          "(progn (finalize (list 1) '(lambda (x) (doom))) (gc))",
          "(unwind-protect (doom) (doom))");

  private static final List<String> RECURSIONS =
      List.of(
          "(1+ (doom))",
          "(list (eval '(doom)))",
          "(list (apply 'doom nil))",
          "(mapcar '(1) (function (lambda (x) (doom))))",
          "(sort '(1 2) '(lambda (a b) (doom)))",
          "(unwind-protect (doom) (list 1))",
          "(list (eval '(again)))",
          "(exstr \"(doom)\")",
          "(let ((err:undefined-function 'missing)) (eval '(missing)))",
          "(let ((err:unbound-variable '(lambda (what where) unbound))) unbound)");

  private static TestLisp small(CollectorKind kind, Engine engine) {
    return engine.install(new TestLisp(kind, SMALL, 0));
  }

  private static void defineDoom(TestLisp lisp, Engine engine, String body) {
    assertThat(lisp.eval("(defun doom () " + body + ") " + engine.prepare("doom") + " t"))
        .isEqualTo("t");
  }

  private static void assertOverflowsTwice(TestLisp lisp, String form) {
    for (int i = 0; i < 2; i++) {
      assertThat(lisp.eval(form)).as(form).startsWith("abandoned: stack overflow");
    }
    assertThat(lisp.eval("(oldvalue)")).isEqualTo("nil");
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void endlessRecursionOverflowsEachTime(Engine engine) {
    try (TestLisp lisp = small(CollectorKind.MORRIS, engine)) {
      lisp.eval("(defmacro again () '(list (again)))");
      for (String body : RECURSIONS) {
        defineDoom(lisp, engine, body);
        assertOverflowsTwice(lisp, "(doom)");
      }
      defineDoom(lisp, engine, RECURSIONS.get(0));
      PLACES.forEach(place -> assertOverflowsTwice(lisp, place));
    }
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void evenTheInnermostCleanupsRunAfterAnOverflow(Engine engine) {
    try (TestLisp lisp = small(CollectorKind.MORRIS, engine)) {
      lisp.eval("(defun down (n) (cond ((= n 0) 1) (t (prog1 (down (1- n)) nil))))");
      defineDoom(
          lisp, engine, "(incr entered 1) (unwind-protect (doom) (incr entered (- (down 100))))");
      for (int i = 0; i < 2; i++) {
        assertThat(lisp.eval("(setq entered 0) (doom)")).startsWith("abandoned: stack overflow");
        assertThat(lisp.eval("entered")).isIn("0", "1");
      }
    }
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void aFullHeapIsReportedAndComesBack(CollectorKind kind) {
    Engine engine = Engine.values()[kind.ordinal() % Engine.values().length];
    try (TestLisp lisp = small(kind, engine)) {
      defineDoom(
          lisp, engine, "(let ((all nil)) (loop (push (list 1.5 (vector 9) (gensym)) all)))");
      for (String place : PLACES) {
        assertThat(lisp.eval(place)).as(place).startsWith("abandoned: out of memory");
        assertThat(lisp.eval("(vector-length (vector 40000))")).as(place).isEqualTo("40000");
      }
      HeapVerifier.verify(lisp.vm().heap);
    }
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void aHundredThousandCallsOfALargeFunctionFit(Engine engine) {
    String function =
        """
        (defun deep (n a b c)
          (prog (x y z)
            (setq x (catch 'tag
                      (do ((i 0 (1+ i)) (all nil)) ((= i 1) all)
                        (setq all (mapcar (list n)
                                    (function (lambda (m)
                                      (cond ((= m 0) 0)
                                            (t (let ((less (1- m))) (1+ (deep less a b c))))))))))))
            (return (car x))))
        """;
    try (TestLisp lisp = engine.install(TestLisp.plain())) {
      assertThat(lisp.eval(function + engine.prepare("deep") + " (deep 100000 1 2 3)"))
          .isEqualTo("100000");
    }
  }

  @Test
  void equalNeedsNoStackAndKnowsACycle() {
    try (TestLisp lisp = small(CollectorKind.MORRIS, Engine.INTERPRETED)) {
      lisp.eval("(defun nest (x end) (do ((i 0 (1+ i))) ((= i 10000) x) (setq x (cons x end))))");
      assertThat(lisp.eval("(equal (nest 1.5 \"a\") (nest 1.5 \"a\"))")).isEqualTo("t");
      assertThat(lisp.eval("(equal (nest 1 0) (nest 2 0))")).isEqualTo("nil");
      assertThat(lisp.eval("(equal (nest '(1 . 2) 0) (nest '(1 . 3) 0))")).isEqualTo("nil");
      assertThat(lisp.eval("(let ((a (list 1)) (b (list 1))) (equal (rplaca a a) (rplaca b b)))"))
          .contains("circular data");
    }
  }

  /** Hot code is refused for these, so that the interpreter runs them. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "(cons 'progn (ring 1))",
        "(cons 'and (ring 1))",
        "(cons 'or (ring nil))",
        "(cons 'cond (ring '(nil)))",
        "(list* 'selectq 1 (ring '(2)))",
        "(list 'selectq 1 (list (ring 2)))",
        "(list* 'match 1 (ring '(2)))",
        "(list 'match '(ring 1) (list (ring t)))",
        "(list* 'prog nil (ring 'tag))",
        "(list* 'prog nil '(go elsewhere) (ring 'tag))",
        "(cons 'loop (ring 1))"
      })
  void circularCodeAnswersAnInterrupt(String body) {
    try (TestLisp lisp = small(CollectorKind.MORRIS, Engine.HOT)) {
      lisp.eval("(defun ring (x) (let ((cell (list x))) (rplacd cell cell)))");
      assertThat(lisp.eval("(putd 'endless (list 'lambda nil " + body + "))")).isEqualTo("endless");
      CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS).execute(lisp::interrupt);
      assertThat(lisp.eval("(endless)")).isEqualTo("abandoned");
    }
  }
}
