package utilisp.core.lab.leak;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.core.TestLisp;
import utilisp.gc.CollectorKind;

class WhyAliveTest {
  /** Runs a form that stores {@code x} somewhere, and then asks through a weak pointer. */
  private static String answer(TestLisp lisp, String store) {
    lisp.eval("(let ((x (list 'leak))) (setq w (weak-cons x nil)) " + store + ")");
    lisp.eval("(why-alive (weak-car w))");
    return lisp.output();
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void pathIsInTheLanguagesTermsUnderStress(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind)) {
      String store =
          "(putprop 'cache (make-table) 'memo)(table-put (get 'cache 'memo) 7 (object 'items (list"
              + " 1 2 3 (vector 2 (list 0 x)))))";
      assertThat(answer(lisp, store))
          .containsSubsequence(
              "(leak)",
              "the property memo of cache",
              "the value for the key 7",
              "the property items",
              "cdr, 3 times",
              "car",
              "element 1",
              "(leak)")
          .doesNotContain("array", "a part of it");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          (putprop 'p x 'q)                                        | property q of p   | second
          (rplacd (setq ring x) x)                                 | the variable ring | second
          (setq ? x far (list (list (list x))))                    | the variable far  | variable ?
          (setq ? x)                                               | the variable ?    | No root
          (putd 'f (list 'lambda nil x))                           | definition of f   | obvector
          (setq a (weak-cons x nil) b (make-ephemeron x x))        | No root           | variable
          (setq e (make-ephemeron (setq k (list 'k)) x))            | for its key (k)   | No root
          (table-put (setq tb (make-table 'weak)) (setq k '(k)) x) | for the key (k)   | its key
          (table-put (setq tb (make-table 'eq)) x 1)               | one of its keys   | No root
          (set (setq g (gensym)) x)                                | its value         | No root
          (finalize (setq k (list 1)) (list 'lambda '(y) x))       | finalizer of (1)  | second
          (setq o (make-object (object 'a x)))                     | its prototype     | No root
          """)
  void shortestStrongPathIsChosen(String store, String expected, String unexpected) {
    try (TestLisp lisp = TestLisp.plain()) {
      assertThat(answer(lisp, store)).contains(expected).doesNotContain(unexpected);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          (setq far (list (list (list x))) near (list x)) | variable near | variable far
          (setq a (setq b (list x)))                      | variable      | variable
          (setq both (cons (list x) (vector 1 (list x)))) | car, 2 times  | element 0
          """)
  void secondHolderIsShown(String store, String first, String second) {
    try (TestLisp lisp = TestLisp.plain()) {
      assertThat(answer(lisp, store)).containsSubsequence(first, "second holder", second);
    }
  }

  @Test
  void stackIsARoot() {
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.eval("(let ((v (list 1))) (let ((v (weak-cons v nil))) (why-alive (weak-car v))))");
      assertThat(lisp.output()).contains("an outer binding of the variable v").hasLineCount(2);
      lisp.eval(
          "(defun f () (list (weak-car (setq w (weak-cons (list 1) nil))) (why-alive (weak-car"
              + " w)))) (f)");
      assertThat(lisp.output()).contains("a working value of the call of f");
    }
  }

  @Test
  void argumentIsNoSecondHolderBesideItsVariable() {
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.eval("(defun f (x) (why-alive x)) (f (list 1))");
      assertThat(lisp.output()).contains("the variable x").hasLineCount(2);
    }
  }

  @Test
  void longPathIsCutInTheMiddle() {
    try (TestLisp lisp = TestLisp.plain()) {
      String text =
          answer(lisp, "(setq deep x) (do ((i 0 (1+ i))) ((= i 20000)) (setq deep (list i deep)))");
      assertThat(text).contains("the variable deep", "and 39,977 more steps").hasLineCount(26);
    }
  }
}
