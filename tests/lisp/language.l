;;; The corners in which UtiLisp differs from other Lisps, interpreted and compiled.

(deftest setq-is-parallel
  (let ((a 1) (b 2))
    (setq a b b a)
    (check-equal '(2 1) (list a b))))

(deftest nil-has-no-car
  (check-error err:argument-type (car nil))
  (check (not (listp nil))))

(deftest t-and-nil-are-constants
  (check-error err:variable (setq t 1))
  (check-error err:variable (let ((nil 1)) 2)))

(defun with-defaults (a (b (1+ a)) (c (list a b))) c)

(deftest defaults-see-earlier-parameters
  (check-equal '(1 2) (with-defaults 1))
  (check-equal '(1 5) (with-defaults 1 5))
  (check-error err:number-of-arguments (with-defaults)))

(defun leave-callers-loop () (exit 'left))

(deftest exit-finds-its-loop-in-a-caller
  (check-equal 'left (loop (leave-callers-loop)))
  (check-error err:return (leave-callers-loop)))

(deftest cleanups-run-innermost-first
  (let ((log nil))
    (catch 'out
      (unwind-protect (unwind-protect (throw 'out) (push 'inner log))
        (push 'outer log)))
    (check-equal '(outer inner) log)))

(deftest a-handler-answers-for-an-undefined-function
  (let ((err:undefined-function '(lambda (name forms) (cons name forms))))
    (check-equal '(nowhere (1+ 2)) (nowhere (1+ 2)))))

(deftest a-definition-is-a-list-that-can-be-altered
  (putd 'answer (list 'lambda nil 1))
  (check-equal 1 (answer))
  (rplaca (cddr (getd 'answer)) 2)
  (check-equal 2 (answer)))

(deftest match-binds-and-falls-through
  (check-equal '(2 1) (match '(pair 1 2) (('single x) x) (('pair x y) (list y x)) (t 'other))))

(defun peek () (and (boundp 'secret) secret))
(defun keep (secret) (peek))

(deftest compiled-variables-are-private
  (check-equal 'seen (keep 'seen))
  (compile keep)
  (check-equal nil (keep 'seen))
  (revert keep)
  (check-equal 'seen (keep 'seen)))

(defun check-bounds (v)
  (check-equal 2 (vector-length v))
  (check-error err:index (vref v 2)))

(deftest checks-see-compiled-variables
  (compile check-bounds)
  (check (check-bounds (vector 2))))
