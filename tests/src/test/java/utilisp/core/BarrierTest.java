package utilisp.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.verify.HeapVerifier;

/** An old object that is made to point to a new one keeps it, through every way to store. */
class BarrierTest {
  /** Where the stores come in an incremental cycle: before it, early and late. */
  private static final int[] STEPS_BEFORE = {0, 1, 4, 9};

  /** {@code (settle)} takes enough steps to tenure an object, or to end a cycle. */
  private static final String PRELUDE =
      """
      (defun new () (list 'new (string-append "ob" "ject")))
      (defun steps (n) (do ((i 0 (1+ i))) ((= i n)) (gc-step)))
      (defun settle () (steps 20))
      (defun settled-value (v) (settle) v)
      (defun keep-result (place) (settle) (setq result (eval place)))
      """;

  /** The old object is in {@code o}; {@code read} then gives what {@code (new)} made. */
  private record Store(String old, String store, String read) {}

  private static final List<Store> STORES =
      List.of(
          new Store("(list 1)", "(rplaca o (new))", "(car o)"),
          new Store("(list 1)", "(rplacd o (new))", "(cdr o)"),
          new Store("(list 1 2)", "(nconc o (new))", "(cddr o)"),
          new Store("(list 1 2)", "(setl (cadr o) (new))", "(cadr o)"),
          new Store("(list 1)", "(nreverse (cons (new) o))", "(cadr o)"),
          new Store("(list 1 2)", "(delq 2 (nconc o (new)))", "(cdr o)"),
          new Store("(list 1)", "(mapcan (list o (new)) 'itself)", "(cdr o)"),
          new Store("(list 1)", "(mapcon (list o (new)) 'car)", "(cdr o)"),
          new Store("(vector 2)", "(vset o 1 (new))", "(vref o 1)"),
          new Store("(vector 5000)", "(vset o 4999 (new))", "(vref o 4999)"),
          new Store("(reference (vector 2) 1)", "(setref o (new))", "(deref o)"),
          new Store("(vector 2)", "(setref (reference o 1) (new))", "(deref (reference o 1))"),
          new Store("(vector 2)", "(mapv o '(lambda (r) (setref r (new))))", "(vref o 1)"),
          new Store("(vector 2)", "(fill-vector o (list 1 (new)))", "(vref o 1)"),
          new Store("(vector 2)", "(fill-vector o (vector 1 (list (new))))", "(vref o 0)"),
          new Store(
              "(vector 999)", "(fill-vector o (weak-cons 1 (new)))", "(weak-cdr (vref o 998))"),
          new Store("(gensym)", "(set o (new))", "(eval o)"),
          new Store("'x", "(setq x (new))", "x"),
          new Store("(setq x nil)", "(push (new) x)", "(car x)"),
          new Store("'x", "(defconst x (new))", "(get 'x 'constant)"),
          new Store("(gensym)", "(putd o (new))", "(getd o)"),
          new Store("'f", "(eval (list 'defun 'f nil (list 'quote (new))))", "(f)"),
          new Store("(gensym)", "(putprop o (new) 'p)", "(get o 'p)"),
          new Store("(putprop 'x 1 'p)", "(putprop 'x (new) 'p)", "(get 'x 'p)"),
          new Store("nil", "(putprop nil (new) 'p)", "(get nil 'p)"),
          new Store("(gensym)", "(setplist o (new))", "(plist o)"),
          new Store(
              "(list 'a 1 'b 2)", "(setplist 'x (nconc o (new))) (remprop 'x 'b)", "(cddr o)"),
          new Store("(gensym)", "(setpname o (cadr (new)))", "(list 'new (pname o))"),
          new Store("(vector 7)", "(set (intern \"s\" o) (new))", "(eval (intern \"s\" o))"),
          new Store("'v", "(setq result (settled-value (new)))", "result"),
          new Store("'x", "(let ((x (new))) (keep-result 'x))", "result"),
          new Store("'x", "(lets ((x (new))) (keep-result 'x))", "result"),
          new Store("'x", "(prog ((x (new))) (keep-result 'x))", "result"),
          new Store("'x", "(do ((x nil (new))) (x (keep-result 'x)))", "result"),
          new Store("'x", "(match (list (new)) ((x) (keep-result 'x)))", "result"),
          new Store("'x", "(setq x (new)) (let ((x 1)) (gc-step))", "x"),
          new Store("(object 'a 1)", "(object-set o 'a (new))", "(object-get o 'a)"),
          new Store("(make-object)", "(object-set o (gensym) (new))", "(first-property o)"),
          new Store("(crowded)", "(object-set o 'last (new))", "(object-get o 'last)"),
          new Store("(make-table)", "(table-put o (new) 1)", "(car (table-keys o))"),
          new Store("(make-table 'eq)", "(table-put o 'k (new))", "(table-get o 'k)"),
          new Store("(table-of 'equal)", "(table-put o 'k (new))", "(table-get o 'k)"),
          new Store("(table-of 'weak)", "(table-put o 'k (new))", "(table-get o 'k)"),
          new Store("(table-of 'weak)", "(table-put o 'j (new))", "(table-get o 'j)"));

  private static final String MAKERS =
      """
      (defun itself (x) x)
      (defun first-property (o) (object-get o (car (object-keys o))))
      (defun crowded () (do ((o (make-object)) (i 0 (1+ i))) ((= i 300) o) (object-set o (gensym) i)))
      (defun table-of (kind) (let ((table (make-table kind))) (table-put table 'k 1) table))
      """;

  @ParameterizedTest
  @EnumSource(names = {"BAKER", "GENERATIONAL", "YUASA", "REFCOUNT"})
  void newObjectSurvives(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.plain(kind)) {
      lisp.eval(PRELUDE + MAKERS);
      for (Store store : STORES) {
        for (int steps : STEPS_BEFORE) {
          assertThat(lisp.eval("(setq o %s) (gc) (steps %d) 'ready".formatted(store.old, steps)))
              .isEqualTo("ready");
          assertThat(lisp.eval(store.store + " 'stored")).as("%s", store).isEqualTo("stored");
          HeapVerifier.verify(lisp.vm().heap);
          assertThat(lisp.eval("(settle) " + store.read))
              .as("%s after %d steps", store, steps)
              .isEqualTo("(new \"object\")");
        }
      }
    }
  }
}
