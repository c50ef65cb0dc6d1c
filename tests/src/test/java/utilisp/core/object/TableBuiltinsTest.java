package utilisp.core.object;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.core.TestLisp;
import utilisp.gc.CollectorKind;

class TableBuiltinsTest {
  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void keysOfEveryTypeAreFoundAfterTheyMove(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind)) {
      lisp.eval(
          """
          (setq v (vector 2) o (object) by-equal (make-table) by-eq (make-table 'eq))
          (defun keys ()
            (list 1 'a nil o (reference v 1) by-eq (getd 'car)
                  (string-append "a" "b") (plus 1.0 0.5) (expt 10 30)
                  (list o 'a (list v)) (vector 2 (list o 'b))))
          (mapc (setq originals (keys))
                '(lambda (key) (table-put by-equal key 'y) (table-put by-eq key 'y)))
          (defun found (table keys) (mapcar keys '(lambda (key) (table-get table key 'n))))
          (gc)\
          """);
      assertEquals("(y y y y y y y y y y y y)", lisp.eval("(found by-equal (keys))"));
      assertEquals("(y y y y y y y n n n n n)", lisp.eval("(found by-eq (keys))"));
      assertEquals("(y y y y y y y y y y y y)", lisp.eval("(found by-eq originals)"));
      assertEquals("(n n n)", lisp.eval("(found by-equal (list 1.0 (object) (reference v 0)))"));
      assertEquals("t", lisp.eval("(equal (table-keys by-eq) originals)"));
      assertEquals("t", lisp.eval("(table-remove by-equal \"ab\")"));
      assertEquals("nil", lisp.eval("(table-remove by-equal \"ab\")"));
      assertEquals("11", lisp.eval("(table-count by-equal)"));
    }
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void weakEntriesThatHoldOnlyEachOtherDie(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind)) {
      lisp.eval(
          """
          (setq table (make-table 'weak) kept (list 'kept))
          (let ((a (list 'a)) (b (list 'b)) (c (list 'c)) (d (list 'd)))
            (table-put table a b)
            (table-put table b a)
            (table-put table c (list c))
            (table-put table d 'by-way-of-kept)
            (table-put table kept d)
            (table-put table 7 (list 7)))
          (gc)\
          """);
      assertEquals("3", lisp.eval("(table-count table)"));
      assertEquals("((d) (kept) 7)", lisp.eval("(table-keys table)"));
    }
  }

  @Test
  void circularAndDeepKeysAreHashed() {
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.eval(
          """
          (setq table (make-table) ring (list 1 2) deep nil)
          (rplacd (cdr ring) ring)
          (rplaca ring ring)
          (do ((i 0 (1+ i))) ((= i 1000000)) (setq deep (list deep)))
          (do ((i 0 (1+ i))) ((= i 2000))
            (table-put table (cons ring i) i)
            (table-put table (cons deep i) (minus i)))
          (gc)\
          """);
      assertEquals("4000", lisp.eval("(table-count table)"));
      assertEquals("77", lisp.eval("(table-get table (cons ring 77))"));
      assertEquals("-77", lisp.eval("(table-get table (cons deep 77))"));
    }
  }

  @Test
  void bothZerosAreOneKey() {
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.eval("(setq table (make-table 'equal)) (setl (table-get table 0.0) 'zero)");
      assertEquals("zero", lisp.eval("(table-get table (times -1.0 0.0))"));
    }
  }

  @Test
  void mistakesNameTheValue() {
    try (TestLisp lisp = TestLisp.stressed()) {
      assertEquals("error err:argument-type eql", lisp.eval("(make-table 'eql)"));
      assertEquals("error err:argument-type 10", lisp.eval("(make-table 10)"));
      assertEquals("error err:argument-type key", lisp.eval("(table-get 'key (make-table))"));
      assertEquals("(t nil)", lisp.eval("(mapcar (list (make-table) (object)) 'tablep)"));
    }
  }
}
