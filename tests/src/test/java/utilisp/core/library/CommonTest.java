package utilisp.core.library;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import utilisp.core.TestLisp;
import utilisp.core.compile.hot.Jit;

class CommonTest {
  /** An expansion takes conses, so a macro that is expanded at every turn shows as allocation. */
  @Test
  void hotCodeExpandsTheMacrosOnlyOnce() {
    try (TestLisp lisp = TestLisp.plain()) {
      Jit.install(lisp.vm(), 0);
      lisp.eval(
          """
          (require 'common)
          (defstruct counter (n 0))
          (defun work (turns)
            (let* ((c (make-counter)) unused)
              (dotimes (i turns (counter-n c))
                (dolist (x '(1 2))
                  (when x (unless nil (case x (1 (if x (setl (counter-n c) i))) (otherwise))))))))
          (defun allocated () (cdr (assq 'allocated-bytes (gc-stats))))
          (work 10)
          (setq before (allocated))
          """);
      assertThat(lisp.eval("(work 100000)")).isEqualTo("99999");
      assertThat(Long.parseLong(lisp.eval("(difference (allocated) before)"))).isLessThan(100_000);
    }
  }
}
