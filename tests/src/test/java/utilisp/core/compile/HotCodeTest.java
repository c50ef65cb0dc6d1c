package utilisp.core.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.core.TestLisp;
import utilisp.core.compile.hot.Jit;
import utilisp.core.vm.Host;
import utilisp.gc.CollectorKind;
import utilisp.repl.Main;

/** The ways in which a program might tell hot code from the interpreter. */
class HotCodeTest {
  private static Arguments row(String what, String program, String value) {
    return Arguments.of(what, program, value);
  }

  static Stream<Arguments> changes() {
    return Stream.of(
        row(
            "a callee redefined by its own argument",
            "(defun g (n) (list 'old n)) (defun f () (g (defun g (n) 'new))) (list (f) (f))",
            "((old g) new)"),
        row(
            "a macro redefined in the middle of a loop",
            """
            (defmacro m () 1)
            (do ((i 0 (1+ i)) (all nil (cons (m) all))) ((= i 5) all) (and (= i 2) (defmacro m () 2)))
            """,
            "(2 2 2 1 1)"),
        row(
            "a built-in redefined in the middle of a prog",
            """
            (defun f () (prog (all) top (push (cadr '(1 2)) all) (and (cdr all) (return all))
                          (defun cadr (x) 'mine) (go top)))
            (f)
            """,
            "(mine 2)"),
        row(
            "a function redefined in the middle of a mapping",
            "(defun g (n) (defun g (n) 'new) n) (defun f () (mapcar '(1 2) #'g)) (f)",
            "(1 new)"),
        row(
            "a special form redefined",
            "(defun f () (prog1 1 2)) (f) (f) (defun prog1 (a b) b) (f)",
            "2"),
        row(
            "a definition altered after a collection",
            "(defun f (x) (+ x 1)) (f 1) (gc) (rplaca (cddr (caddr (getd 'f))) 5) (f 1)",
            "6"),
        row(
            "a macro's helper redefined",
            "(defun h (x) `(1+ ,x)) (defmacro m (x) (h x)) (defun f () (m 1)) (f) (defun h (x) x)"
                + " (f)",
            "1"),
        row(
            "a macro's constant altered",
            """
            (defun table () '(1)) (defmacro m () (car (table))) (defun f () (m))
            (f) (rplaca (table) 2) (f)
            """,
            "2"),
        row(
            "a constant that a macro makes anew",
            "(defmacro m () (list 'quote (list 1))) (defun f () (m)) (eq (f) (f))",
            "nil"),
        row(
            "an expander that alters its own call",
            "(macro m (forms) (car (rplaca forms (1+ (car forms))))) (defun f () (m 0)) (list (f)"
                + " (f))",
            "(1 2)"),
        row(
            "an expander with an effect on one of its paths",
            """
            (setq n 0) (defmacro m (x) (cond ((eq x 'count) (incr n 1)) (t x)))
            (defun f () (list (m 7) (m count))) (list (f) (f))
            """,
            "((7 1) (7 2))"),
        row(
            "an expander that compares a string which changes",
            """
            (defmacro m (s) (equal s "a")) (defun f () (m "a"))
            (list (f) (progn (sset (cadr (caddr (getd 'f))) 0 "b") (f)))
            """,
            "(t nil)"));
  }

  static Stream<Arguments> unobviousChanges() {
    return Stream.of(
        row(
            "an atom of a running call altered",
            "(defun f (on) (and on (rplaca (last (getd 'f)) 2)) 1) (f nil) (f t)",
            "2"),
        row(
            "an argument added to a call in progress",
            "(defun f (on) (list (and on (nconc (caddr (getd 'f)) '(3)) 1) 2)) (f nil) (f t)",
            "(1 2 3)"),
        row(
            "an argument added to a sum by its last",
            "(defun f (on) (+ 1 (progn (and on (nconc (caddr (getd 'f)) '(2))) 0))) (f nil) (f t)",
            "3"),
        row(
            "a caller altered by a store in its callee",
            "(defun g (c) (rplaca c 5) 0) (defun f (c) (+ (g c) 1)) (f (list 1)) (f (last (caddr (getd 'f))))",
            "5"),
        row(
            "a property that an expander read",
            """
            (defmacro m () (get 'k 'p)) (defun f () (m))
            (list (f) (progn (putprop 'k 1 'p) (f)) (progn (putprop 'k 2 'p) (f)))
            """,
            "(nil 1 2)"),
        row(
            "a variable that an expander read",
            "(defmacro m () v) (defun f (v) (m)) (setq v 0) (list (f 0) (f 1) (f 2) (f 3))",
            "(0 1 2 3)"),
        row(
            "a name that an expander read",
            """
            (defmacro m (s) (string-length s)) (defun f () (m ab))
            (list (f) (progn (setpname 'ab "abc") (f)))
            """,
            "(2 3)"),
        row(
            "a method that a prototype gains",
            """
            (setq a (object 'k 'car)) (setq b (make-object a)) (setq c (make-object b))
            (defun one (self) 1) (defun two (self) 2) (object-set a 'k 'one) (defun f () (send c 'k))
            (list (f) (progn (object-set b 'k 'two) (f)) (progn (object-delete b 'k) (f)))
            """,
            "(1 2 1)"),
        row(
            "a function defined after its caller is hot",
            "(defun f (x) (and x (g))) (f nil) (f nil) (defun g () 'late) (f t)",
            "late"));
  }

  /** {@code eval} deoptimizes the call, and only a later part of the same form changes the text. */
  static Stream<Arguments> changesAfterDeoptimizing() {
    String leave = "(and on (eval 1))";
    String newBody = "(and on (rplacd (cdr (caddr (getd 'f))) '(%s)) 2)";
    String append = "(and on (= n 1) (nconc (cadddr (getd 'f)) (list '(exit (list n)))))";
    return Stream.of(
        rewriting(
            "the body of a let",
            "(let ((a %s) (b %s) (c 3)) 'old)".formatted(leave, newBody.formatted("(list a b c)")),
            "(1 2 3)"),
        rewriting(
            "the body of a lets",
            "(lets ((a %s) (b %s) (c a)) 'old)".formatted(leave, newBody.formatted("(list a b c)")),
            "(1 2 1)"),
        rewriting(
            "the body of a prog",
            "(prog ((a %s) c (b %s)) (return 'old))"
                .formatted(leave, newBody.formatted("(return (list a b c))")),
            "(1 2 nil)"),
        rewriting(
            "the binding in hand",
            "(lets ((a (and on (rplaca (cadr (caddr (getd 'f))) '(b 2))) 1)) a)",
            "1"),
        rewriting(
            "a loop, by its last form",
            "(setq n 0) (loop %s (progn (incr n 1) %s (and (> n 2) (exit n))))"
                .formatted(leave, append),
            "(1)"),
        rewriting(
            "a loop, by its only form",
            "(setq n 0) (loop (progn (incr n 1) %s (and (> n 2) (exit n))))".formatted(append),
            "(1)"));
  }

  private static Arguments rewriting(String what, String body, String value) {
    return row(what + " rewritten", "(defun f (on) " + body + ") (f nil) (f t)", value);
  }

  static Stream<Arguments> observers() {
    return Stream.of(
        row(
            "a handler sees the variables and calls of speculating code",
            """
            (defun inner (a) (car a)) (defun outer (b) (list (inner (1+ b))))
            (catch 'out (let ((err:argument-type '(lambda (x w) (throw 'out (list a b (backtrace))))))
                          (outer 1)))
            """,
            "(2 1 (inner outer))"),
        row(
            "a callee that turns out to read a caller's variable",
            "(setq n 'global) (defun g () n) (defun f (n) (and (> n 1) (g))) (list (f 1) (f 2) (f"
                + " 3))",
            "(nil 2 3)"),
        row(
            "an effect after much pure work happens once",
            """
            (setq count 0)
            (defun f (n) (cond ((= n 0) (incr count 1)) (t (1+ (f (1- n))))))
            (list (f 5) (f 5) count)
            """,
            "(6 7 2)"),
        row(
            "go and exit from callees",
            """
            (defun jump () (go there)) (defun leave (x) (exit x))
            (defun f () (prog ((n 0)) there (incr n 1) (and (< n 4) (jump)) (return (loop (leave n)))))
            (f)
            """,
            "4"),
        row(
            "exits from the function of a mapping over a vector",
            """
            (defun g (x) (and (> x 2) (throw 'out (list x y))) x) (defun h (r) (return (deref r)))
            (defun f (v y) (list (catch 'out (let ((y 0)) (mapvector v 'g))) (prog () (mapv v 'h)) y))
            (f (vector 3 '(1 2 3)) 'mine)
            """,
            "((3 0) 1 mine)"),
        row(
            "a breakpoint in a function that built-ins call",
            """
            (defun less (a (b 0)) (< a b)) (defun f () (sort '(2 1) 'less) (mapvector (vector 1 1) 'less))
            (f) (f) (setq stops 0) (break-at less)
            (let ((break '(lambda () (incr stops 1)))) (f) stops)
            """,
            "2"),
        row(
            "a breakpoint that is set while hot code runs",
            """
            (defun g () 1) (defun h () (funcall 'g)) (defun f (form) (eval form) (h) (funcall 'g) stops)
            (setq stops 0) (f nil) (f nil)
            (let ((break '(lambda () (incr stops 1)))) (f '(break-at g)))
            """,
            "2"),
        row(
            "each name of one definition shows in a backtrace",
            "(defun f () (backtrace 1)) (putd 'g (getd 'f)) (list (f) (g) (f) (g))",
            "((f) (g) (f) (g))"),
        row(
            "a macro that expands into itself on demand",
            """
            (defmacro while (test . body) `(cond (,test ,@body (while ,test ,@body))))
            (defun f (n) (while (< n 100) (incr n 1)) n)
            (f 0)
            """,
            "100"),
        row(
            "an expander that would not end, in a form that is never reached",
            "(macro m (forms) (loop)) (defun f (x) (cond (x (m)) (t 'fine))) (f nil)",
            "fine"),
        row(
            "a hook that changes a loop's variable",
            """
            (defun f (stop) (loop (cons 1 2) (and stop (exit 'stopped))))
            (let ((gc-hook '(lambda (n) (setq stop t)))) (f nil))
            """,
            "stopped"));
  }

  static Stream<Arguments> traces() {
    return Stream.of(
        row(
            "the counter and the prefix of gensym",
            """
            (defmacro m () (let ((g (gensym "x"))) `(let ((,g 1)) ,g))) (defun f () (m))
            (f) (f) (gensym "y") (f) (pname (gensym))
            """,
            "\"x0004\""),
        row(
            "a new symbol that is quoted",
            "(defmacro m () `',(gensym)) (defun f () (m)) (eq (f) (f))",
            "nil"),
        row(
            "a hook sees the catch and the bindings of the loop that it interrupts",
            """
            (defun f (n) (catch 'out (let ((gc-hook '(lambda (bytes) (throw 'out n)))) (loop (vector 99)))))
            (f 7)
            """,
            "7"),
        row(
            "a handler sees a flonum that was never boxed, as one object",
            """
            (defun f (a) (lets ((x (+$ a a)) (y (list x))) (setq x (*$ x x)) (car x)))
            (catch 'out (let ((err:argument-type '(lambda (w h) (throw 'out (list (fix x) (eq w x)))))) (f 1.5)))
            """,
            "(9 t)"),
        row(
            "macros that never stop, or double their text, or fill the heap",
            """
            (defmacro fibm (n) `(cond ((< ,n 2) ,n) (t (+ (fibm (- ,n 1)) (fibm (- ,n 2))))))
            (defmacro twice (n x) (cond ((= n 0) x) (t `(twice ,(1- n) (+ ,x ,x)))))
            (defmacro big () (length (copy (do ((i 0 (1+ i)) (l 0 (cons l l))) ((= i 40) l)))))
            (defun f (k) (cond (k (fibm k)) (t (twice 40 k) (big)))) (list (f 6) (< (heapsizeK) 10000))
            """,
            "(8 t)"),
        row(
            "a dead function's constants die",
            """
            (putd 'f (list 'lambda nil (list 'quote (list 1))))
            (setq w (weak-cons (f) nil)) (f) (make-undefined 'f) (gc) (weak-car w)
            """,
            "nil"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"changes", "unobviousChanges", "changesAfterDeoptimizing", "observers", "traces"})
  void hotCodeGivesTheInterpretersValue(String what, String program, String value) {
    try (TestLisp interpreted = TestLisp.plain();
        TestLisp hot =
            TestLisp.stressed(CollectorKind.MORRIS, what.contains("fill the heap") ? 997 : 3)) {
      Jit.install(hot.vm(), 0);
      assertThat(interpreted.eval(program)).isEqualTo(value);
      assertThat(hot.eval(program)).isEqualTo(value);
    }
  }

  static Stream<Arguments> fastPaths() {
    return Stream.of(
        Arguments.of(
            "(defmacro m (x) (let ((g (gensym))) `(let ((,g ,x)) ,g))) (defun f (n) (m n))"),
        Arguments.of("(putprop 'k 1 'p) (defmacro m (x) `(+ ,x ,(get 'k 'p))) (defun f (n) (m n))"),
        Arguments.of(
            "(defmacro assert (x) `(or ,x (print '(failed ,x)))) (defun f (n) (assert (>= n 0)))"),
        Arguments.of("(defun f (n) (fix (sqrt (+$ (*$ (float n) 1.5) 2.0))))"),
        Arguments.of("(defun f (n) (fix (max 0.5 (min (1+$ (float n)) 70.0))))"),
        Arguments.of("(defmacro m (x) `(funcall #'(lambda (y) (+ y ,x)) 1)) (defun f (n) (m n))"),
        Arguments.of("(defun f (n) (remainder (plus (times n 4294967291) 7) 1009))"));
  }

  @ParameterizedTest
  @MethodSource("fastPaths")
  void hotCodeNeitherExpandsNorBoxes(String definitions) {
    try (TestLisp lisp = TestLisp.plain()) {
      Jit.install(lisp.vm(), 0);
      lisp.eval(definitions + " (defun run (n) (do ((i 0 (1+ i))) ((= i n)) (f i))) (run 2)");
      long before = lisp.vm().heap.monitor.allocatedBytes(lisp.vm().heap);
      assertThat(lisp.eval("(run 5000)")).isEqualTo("nil");
      assertThat(lisp.vm().heap.monitor.allocatedBytes(lisp.vm().heap) - before).isLessThan(5000);
    }
  }

  @Test
  void theLogSaysWhatIsCompiledRefusedAndThrownAway() {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    String program = "(macro m (x) (princ 1)) (defun f () (m)) (f) (defun m () 2) (f)";
    Host host = new Host(InputStream.nullInputStream(), OutputStream.nullOutputStream(), err);
    assertThat(Main.run(List.of("--jit-log", "--jit-threshold", "0", "-e", program), host))
        .isZero();
    assertThat(err.toString(StandardCharsets.UTF_8))
        .contains("jit: compiled f: open code")
        .containsPattern("jit: refused a form of f: \\(m\\).* its expander calls princ")
        .contains("jit: threw away f: m is being redefined");
  }

  @Test
  void hotCodeIsReallyUsed() {
    try (TestLisp lisp = TestLisp.plain()) {
      Jit.install(lisp.vm(), Jit.DEFAULT_THRESHOLD);
      lisp.eval(
          """
          (macro backwards (forms)
            (or (member 'do forms) (print 'unexpected))
            (let ((all nil)) (mapc forms '(lambda (form) (push form all))) (nreverse (reverse all))))
          (defun f (n) (backwards ((= i 2) n) ((i 0 (1+ i))) do))
          """);
      lisp.eval("(do ((i 0 (1+ i))) ((= i 300000)) (f i))");
      long before = lisp.vm().heap.monitor.allocatedBytes(lisp.vm().heap);
      lisp.eval("(do ((i 0 (1+ i))) ((= i 100000)) (f i))");
      // The interpreter makes over 100 bytes of expansion at each call.
      assertThat(lisp.vm().heap.monitor.allocatedBytes(lisp.vm().heap) - before).isLessThan(10_000);
    }
  }
}
