package utilisp.core.limits;

import static java.util.stream.Collectors.toUnmodifiableMap;

import java.util.Map;

/** What the search for a successful call of each built-in cannot find by itself. */
final class GivenCalls {
  /** A name, then a form that calls it with success. */
  static final Map<String, String> SUCCESSES =
      table(
          """
          go  (prog () (go end) (car 1) end (return (list 1)))
          return  (prog () (return (list 1)))
          exit  (loop (exit (list 1)))
          throw  (throw 'out (list 1))
          exfile  (exfile (source-file))
          include-file  (include-file (source-file))
          loadfile  (progn (source-file) (loadfile "source"))
          package-load:file  (progn (source-file) (package-load:file "source"))
          defprop  (progn (defprop x (1 2) y) (get 'x 'y))
          setf  (setf (car x) (list 1))
          incr  (let ((n 3)) (incr n 2))
          decr  (let ((n 3)) (decr n 2))
          setl  (setl (cadr x) (list 1))
          cutout  (cutout "abcdef" 1 4)
          require  (progn (source-file) (require 'source))
          trace  (progn (trace fresh) (fresh 1))
          trace-when  (progn (trace-when t fresh) (fresh 1))
          untrace  (progn (trace fresh) (untrace fresh))
          use  (reading "q" (use x))
          ed  (reading "q" (ed fresh))
          edv  (reading "q" (edv x))
          edp  (reading "q" (edp x))
          edl  (reading "q" (edl (cdr x)))
          edf  (reading "q" (edf (source-file)))
          heap-diff  (heap-diff (heap-snapshot))
          gc-use  (gc-use (quote morris))
          resume  (funcall '(lambda (err:argument-type) (car 1)) '(lambda (a b) (resume 1)))
          return-from-frame  (funcall '(lambda () (return-from-frame 0 (list 1))))
          retry-frame  (funcall '(lambda () (cond (y (setq y nil) (retry-frame 0)) (t (list 1)))))
          in-frame  (funcall '(lambda (v) (in-frame 0 v)) (list 1))
          step  (step (list 1))
          break-at  (prog1 (break-at fresh) (unbreak-at))
          send  (send (make-object (object 'greet 'fresh)) 'greet (list 1))
          object-has  (object-has (object 'a (list 1)) 'a)
          rind  (reading "(a (b))" (rind))
          readquote  (reading "(a)" (readquote))
          readsharp  (reading "(1 2)" (readsharp))
          readbackquote  (reading "(a ,b ,@c)" (readbackquote))
          readunquote  (reading "`(,a)" (read))
          readfix  (reading "12 " (readfix 8))
          readchar  (reading "a" (readchar))
          check-equal  (check-equal (list 1) (list 1))
          check-error  (check-error err:argument-type (car 1))
          check-collected  (check-collected (list 1))
          expect-failure  (expect-failure "why" (check (lessp 2 (length (list 1)))))
          for-all  (for-all 1 ((x (gen-list (gen-fixnum 1 2)))) (check (list x)))
          gen-list  (gen-list (gen-fixnum))
          gen-vector  (gen-vector (gen-fixnum))
          gen-map  (gen-map (gen-fixnum) 'list)
          gen-graph  (gen-graph (gen-fixnum))
          """);

  /** A name, then why no call of it can succeed in a sandbox. */
  static final Map<String, String> NEVER_SUCCEED =
      table(
          """
          quit  it ends the Lisp
          abend  it ends the Lisp
          utilisp  it reads until the input ends, and then ends the Lisp
          gc-replay  it starts a copy of the Lisp, and the sandbox runs no commands
          call  the sandbox runs no commands
          defmacro:misfit  it only signals
          """);

  private GivenCalls() {}

  /** The standard error handlers are the other exceptions: each reports, and does not return. */
  static boolean canSucceed(String name) {
    return !NEVER_SUCCEED.containsKey(name) && !name.startsWith("err:");
  }

  private static Map<String, String> table(String text) {
    return text.lines()
        .map(line -> line.split("  ", 2))
        .collect(toUnmodifiableMap(row -> row[0], row -> row[1]));
  }
}
