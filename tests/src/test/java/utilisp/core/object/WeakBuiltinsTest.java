package utilisp.core.object;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.core.TestLisp;
import utilisp.gc.CollectorKind;
import utilisp.gc.HeapOptions;
import utilisp.gc.TestScope;

class WeakBuiltinsTest {
  /** {@code (watch fn)} makes an object with a finalizer, which lives until {@code (drop)}. */
  private static final String WATCH =
      """
      (setq held nil count 0)
      (defun watch (fn) (setq held (cons (list 'object) held)) (finalize (car held) fn))
      (defun drop () (setq held nil) (gc) count)
      (defun tally (x) (setq count (1+ count)))
      """;

  /**
   * By default the usual collector, and those that find the dead otherwise than by a full trace.
   */
  static List<CollectorKind> collectors() {
    return TestScope.isFullCross()
        ? List.of(CollectorKind.values())
        : List.of(
            CollectorKind.MORRIS,
            CollectorKind.BAKER,
            CollectorKind.GENERATIONAL,
            CollectorKind.YUASA,
            CollectorKind.REFCOUNT);
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void weakPointersBreakWhenTheirKeysDie(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind)) {
      lisp.eval(
          """
          (setq key (list 'k) calls nil)
          (setq w (weak-cons key (list 'd)))
          (setq e (make-ephemeron key (list key) '(lambda (k v) (push (list k v) calls))))
          (defun state ()
            (gc)
            (list (weak-car w) (weak-cdr w)
                  (ephemeron-key e) (ephemeron-value e) (ephemeron-broken-p e) calls))\
          """);
      assertEquals("((k) (d) (k) ((k)) nil nil)", lisp.eval("(state)"));
      assertEquals("(nil (d) nil nil t (((k) ((k)))))", lisp.eval("(setq key nil) (state)"));
      assertEquals("1", lisp.eval("(gc) (length calls)"));
      assertEquals("(t nil nil)", lisp.eval("(mapcar (list w e '(1)) 'weak-consp)"));
      assertEquals("(nil t nil)", lisp.eval("(mapcar (list w e '(1)) 'ephemeronp)"));
    }
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void aFinalizerMayAllocateCollectAndBringItsObjectBack(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind)) {
      lisp.eval(WATCH);
      lisp.eval(
          """
          (watch '(lambda (x) (gc) (setq back (list x x))))
          (watch '(lambda (x) (finalize (list 'another) 'tally) (gc)))
          (watch 'tally)\
          """);
      assertEquals("2", lisp.eval("(drop)"));
      assertEquals("((object) (object))", lisp.eval("(gc) back"));
      assertEquals("nil", lisp.eval("(setq back nil) (gc) back"));
    }
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void aFinalizerThatFailsLosesNoOther(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind)) {
      lisp.eval(WATCH + "(watch 'tally) (watch '(lambda (count) (car 5))) (watch 'tally)");
      assertEquals("error err:argument-type 5", lisp.eval("(drop)"));
      assertEquals("2", lisp.eval("count"));
      lisp.eval("(watch 'tally) (watch '(lambda (x) (throw 'out (list x)))) (watch 'tally)");
      assertEquals("(((object)) 4)", lisp.eval("(list (catch 'out (drop)) count)"));
    }
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void aFinalizerMayExhaustTheHeapOrTheStack(CollectorKind kind) {
    HeapOptions small = HeapOptions.DEFAULT.withSizes(1 << 20, 1 << 20).withStackWords(1 << 14);
    try (TestLisp lisp = new TestLisp(kind, small, 0)) {
      lisp.eval(WATCH + "(defun sink (x) (list (sink x)))");
      lisp.eval("(watch 'tally) (watch '(lambda (x) (loop (push x x)))) (watch 'tally)");
      assertThat(lisp.eval("(drop)")).startsWith("abandoned: out of memory");
      lisp.eval("(watch 'tally) (watch 'sink) (watch 'tally)");
      assertThat(lisp.eval("(drop)")).startsWith("abandoned: stack overflow");
      assertEquals("(4 t)", lisp.eval("(list count (heap-verify))"));
    }
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void aHeapFullOfWhatAwaitsFinalizersIsNotExhausted(CollectorKind kind) {
    try (TestLisp lisp = new TestLisp(kind, HeapOptions.DEFAULT.withSizes(1 << 19, 1 << 19), 0)) {
      lisp.eval(WATCH);
      assertEquals(
          "t",
          lisp.eval("(do ((i 0 (1+ i))) ((= i 30000) (> count 0)) (finalize (list i) 'tally))"));
      assertEquals("30000", lisp.eval("(drop)"));
    }
  }

  @Test
  void mistakesAreFoundWhenTheyAreMade() {
    try (TestLisp lisp = TestLisp.stressed()) {
      assertEquals("error err:argument-type 2", lisp.eval("(finalize (list 1) 2)"));
      assertEquals("error err:argument-type nil", lisp.eval("(finalize (list 1) nil)"));
      assertEquals("error err:argument-type (3)", lisp.eval("(make-ephemeron 1 2 '(3))"));
      assertEquals("error err:argument-type (1)", lisp.eval("(weak-car '(1))"));
      assertEquals("error err:argument-type nil", lisp.eval("(ephemeron-key nil)"));
    }
  }
}
