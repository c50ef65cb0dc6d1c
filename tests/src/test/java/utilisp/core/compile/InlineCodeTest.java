package utilisp.core.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import utilisp.core.TestLisp;
import utilisp.core.compile.hot.Jit;
import utilisp.gc.CollectorKind;

/** The in-line code of a built-in must agree with the built-in on every pair of awkward values. */
class InlineCodeTest {
  private static final String HARNESS =
      """
      (setq printlength 0)
      (defun awkward ()
        (list 0 1 -1 2 -7 134217727 -134217728 134217728 9223372036854775807 -9223372036854775808
              0.0 -1.5 2.0 1.0^308 nil 'a (list 1 2) (string-append "ab") (vector 2 '(1.5 7))
              (reference (vector 2 3) 0) (object 'a 1)))
      (defun outcome (fn x y)
        (lets ((err:argument-type (function (lambda (a (b)) (throw 'failed 'type))))
               (err:index (function (lambda (a (b)) (throw 'failed 'index))))
               (err:zero-division (function (lambda ((a) (b)) (throw 'failed 'zero))))
               (err:floating-overflow (function (lambda ((a) (b)) (throw 'failed 'overflow))))
               (value (catch 'failed (funcall fn x y))))
          (cond ((or (numberp value) (symbolp value)) value) (t 'other))))
      (defun try-all (fn)
        (mapcar (awkward)
                (function (lambda (first)
                  (mapcar (awkward) (function (lambda (second) (outcome fn first second))))))))
      """;

  private static final String BINARY =
      """
      + - * // \\ logand logor logxor logshift max min < >= = plus difference times quotient
      remainder lessp +$ -$ *$ //$ <$ >=$ =$ vref sref
      """;

  /** Constants take other code than variables, and so do results that are still unboxed. */
  private static final String OTHERS =
      """
      (oddp x); (1+ x); (-$ x); (vector-length x); (string-length x); (car x); (cdr x); (< x -7)
      (< 134217727 x); (* x -7); (// x 2); (\\ -134217728 x); (vref x 1); (vref x -1); (vref x 2)
      (sref x 2); (progn (vset x y 5) (vref x y)); (stringp x); (vectorp x); (symbolp x)
      (object-get x 'a); (+$ (*$ x 2.0) (sqrt y)); (<$ (-$ x y) (+$ x y)); (plus (*$ x x) y)
      (fixp (+$ x y)); (+ (+$ x y) 1); (let ((z (*$ x y))) (eq z (car (list z))))
      (let ((z (+$ x y))) (gc) (-$ z x)); (*$ (cond ((lessp x y) (-$ x)) (t y)) 2.0)
      (1+$ x); (1-$ x); (eq (max x y) y); (eq (min x y) x); (max 2.0 (times x y)); (min x 2 y)
      (let ((z (times x 1.0))) (eq (min z y) z)); (funcall '(lambda (a (b x)) (+ a b)) y)
      """;

  private static final List<String> FORMS = new ArrayList<>();
  private static final List<String> INTERPRETED = new ArrayList<>();

  @BeforeAll
  static void interpret() {
    for (String name : BINARY.strip().split("\\s+")) {
      FORMS.add("(" + name + " x y)");
    }
    FORMS.addAll(List.of(OTHERS.strip().split("; |\n")));
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.eval(HARNESS);
      FORMS.forEach(form -> INTERPRETED.add(tryAll(lisp, form, "")));
    }
  }

  /** Code reaches into the first heap itself, and calls the accessors of the second. */
  @ParameterizedTest
  @CsvSource({"MORRIS, true", "MORRIS, false", "FUSUMA, true"})
  void agreesWithTheInterpreter(CollectorKind kind, boolean hot) {
    try (TestLisp lisp = TestLisp.plain(kind)) {
      if (hot) {
        Jit.install(lisp.vm(), 0);
      }
      lisp.eval(HARNESS);
      for (int i = 0; i < FORMS.size(); i++) {
        assertThat(tryAll(lisp, FORMS.get(i), hot ? "" : "(compile subject)"))
            .as(FORMS.get(i))
            .startsWith("((")
            .isEqualTo(INTERPRETED.get(i));
      }
    }
  }

  private static String tryAll(TestLisp lisp, String form, String preparation) {
    return lisp.eval("(defun subject (x y) " + form + ")" + preparation + "(try-all 'subject)");
  }
}
