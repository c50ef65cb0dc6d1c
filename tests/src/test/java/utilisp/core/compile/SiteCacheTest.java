package utilisp.core.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.core.TestLisp;
import utilisp.core.compile.hot.Jit;
import utilisp.gc.CollectorKind;
import utilisp.gc.TestScope;

/**
 * The caches at the sites that read, write and send, while objects, prototypes and functions change
 * at random. The oracle keeps the same objects as association lists.
 */
class SiteCacheTest {
  private static final String PROGRAM =
      """
      (setq seed 1 objects (vector 5) models (vector 5) keys '(run run size a b))
      (defun pick (n) (\\ (// (setq seed (\\ (+ (* seed 1103) 12347) 65521)) 7) n))
      (defun any (l) (nth (pick (length l)) l))
      (defun one (self) 1) (defun two (self) 2) (defun three (self) 3)

      (defun model-get (model key)
        (cond ((null model) nil)
              ((assq key (cdr model)) (cdr (assq key (cdr model))))
              (t (model-get (car model) key))))
      (defun model-delete (model key) (rplacd model (delq (assq key (cdr model)) (cdr model))))
      (defun model-set (model key value)
        (rplacd model (cons (cons key value) (cdr (model-delete model key)))))

      (defun renew (i parent value)
        (selectq (pick 4)
          (0 (vset objects i (object 'size value 'run value))
             (vset models i (list nil (cons 'size value) (cons 'run value))))
          (1 (vset objects i (object 'run value 'a value))
             (vset models i (list nil (cons 'run value) (cons 'a value))))
          (t (vset objects i (make-object (vref objects parent)))
             (vset models i (list (vref models parent))))))
      (defun change (i key value)
        (selectq (pick 8)
          (0 (renew i (pick 5) value))
          (1 (object-delete (vref objects i) key) (model-delete (vref models i) key))
          (2 (object-set (vref objects i) 'size value) (model-set (vref models i) 'size value))
          (3 (and (0= (pick 4)) (putd value (list 'lambda '(self) (pick 100)))))
          (4 (and (0= (pick 20)) (gc)))
          (t (object-set (vref objects i) key value) (model-set (vref models i) key value))))
      (defun agrees (object model)
        (let ((method (model-get model 'run)))
          (and (eq (object-get object 'size) (model-get model 'size))
               (or (null method) (eq (send object 'run) (caddr (getd method)))))))

      (defun first-difference (steps)
        (do ((i 0 (1+ i))) ((= i 5)) (vset objects i (object)) (vset models i (list nil)))
        (do ((step 0 (1+ step))) ((= step steps) 'none)
          (change (pick 5) (any keys) (any '(one two three)))
          (or (do ((i 0 (1+ i))) ((= i 5) t) (or (agrees (vref objects i) (vref models i)) (exit nil)))
              (exit step))))
      """;

  static List<CollectorKind> collectors() {
    return List.of(CollectorKind.MORRIS, CollectorKind.FUSUMA, CollectorKind.BAKER);
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void hotCodeAgreesWithTheOracle(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.plain(kind)) {
      Jit.install(lisp.vm(), 0);
      lisp.eval(PROGRAM);
      assertThat(lisp.eval("(first-difference " + (TestScope.LONG ? 200_000 : 20_000) + ")"))
          .isEqualTo("none");
    }
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void compiledCodeAgreesUnderStress(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind, 13)) {
      lisp.eval(PROGRAM + "(declare (objects models) special) (compile renew change agrees)");
      assertThat(lisp.eval("(first-difference 500)")).isEqualTo("none");
    }
  }
}
