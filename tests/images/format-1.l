;;; The session that format-1.img holds: something of every kind that an image can.
;;; format-1-checks.l says what must be true of it. Neither this file nor the image ever changes.
;;; It was made with:  utilisp format-1.l format-1.img

(require 'common)

;;; Atoms
(setq fixnums '(0 1 -1 63 -64 134217727 -134217728)
      bignums (list 134217728 -134217729 (expt 7 100))
      flonums (list 1.5 -0.1 (quotient 1.0 3.0) 1.0^300)
      strings (list "" "plain" "日本語" (string 0) (string 255)))

;;; Sharing and cycles
(setq shared (list 1 2))
(setq twice (list shared shared (cdr shared)))
(setq ring (list 'a 'b 'c))
(rplacd (cddr ring) ring)
(setq box (vector 3))
(vset box 0 box)
(vset box 1 shared)
(setq reference (reference box 1) empty-vector (vector 0))
(vset box 2 reference)

;;; Symbols
(setq stranger (gensym "old" 41))
(set stranger 'its-value)
(putd stranger '(lambda () 'its-definition))
(putprop 'colour 'red 'favourite)
(putprop nil 'yes 'has-properties)
(setq own-obvector (vector 31))
(setq privates (mapcar '("one" "two" "three") '(lambda (name) (intern name own-obvector))))
(setq removed 'goes-away)
(remob 'goes-away)

;;; Definitions
(defun fact (n) (cond ((0= n) 1) (t (times n (fact (1- n))))))
(defmacro swap (a b) `(setq ,a ,b ,b ,a))
(setq saved-reverse (getd 'reverse))
(putd 'rev saved-reverse)
(funcname (getd 'nreverse) 'renamed)
(defun sixth (x) 'mine)
(make-undefined 'seventh)
(remob 'logxor)
(readmacro "!" '(lambda () (list 'not (read))))

;;; Compiled functions, which outlive the macros and declarations that went into them
(defmacro double (x) `(+ ,x ,x))
(declare (level) special)
(defun peek () level)
(defun tally (level items)
  (do ((rest items (cdr rest)) (sum 0 (+ sum (double (car rest)))))
      ((null rest) (list sum (peek) shared))))
(defun scale (items) (mapcar items (function (lambda (x) (* 10 x)))))
(compile tally scale)
(defmacro double (x) ''changed)
(defun traced (x) (1+ x))
(trace traced)

;;; Objects and tables
(setq parent (object 'greet '(lambda (self) (object-get self 'name)) 'name 'parent))
(setq child (make-object parent))
(object-set child 'z 1)
(object-set child 'name 'child)
(object-set child 'self child)
(setq dictionary (object 'a 1 'b 2 'c 3))
(object-delete dictionary 'a)
(object-set dictionary 'a 4)
(setq by-value (make-table) by-identity (make-table 'eq) by-weakness (make-table 'weak))
(table-put by-value '(1 "two" 3.0) 'list)
(table-put by-value (expt 2 70) 'bignum)
(table-put by-value (list child) 'object)
(table-put by-identity shared 'shared)
(table-put by-identity by-identity 'itself)

;;; Weakness: all of it hangs on the value of `key'
(setq key (list 'key) mourned nil)
(table-put by-weakness key (list key))
(setq weak (weak-cons key 'strong))
(setq ephemeron (make-ephemeron key 'value '(lambda (k v) (push v mourned))))
(finalize key '(lambda (k) (push (car k) mourned)))
(setq broken (make-ephemeron (list 'lost) 'value))
(gc)

;;; Streams
(setq text "(from a string)")
(setq on-text (inopen (string-stream text)))
(setq on-file (stream "some-file") errors (outopen (stream 2)) screen terminal-output)

;;; The system's own state
(setq printlength 77 depth 'outermost)
(push-toplevel 'my-toplevel)
(push-toplevel 'utilisp)

(let ((depth 'inner) (only-bound 'inner))
  (let ((depth 'innermost))
    (dumpfile (car argv))))
