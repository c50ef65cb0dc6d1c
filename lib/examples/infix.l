;;; A read macro for infix arithmetic: {1 + 2 * x} reads as (plus 1 (times 2 x)).
;;;
;;; The reader is driven by two vectors. This file changes copies of them, so
;;; files that are loaded later read as they always did.

(setq readtable (vector 256 readtable)
      macrotable (vector 256 macrotable))

;; Each row has an operator, its function, and how tightly it holds the
;; operands on its left and on its right.
(setq operators
      '((< lessp 1 2)
        (> greaterp 1 2)
        (+ plus 3 4)
        (- difference 3 4)
        (* times 5 6)
        (// quotient 5 6)
        (^ expt 8 7)))

;; Takes an operand off `tokens', and every operator that holds it tightly enough.
(defun parse (least)
  (let ((left (pop tokens)))
    (loop (match (and tokens (assq (car tokens) operators))
            ((t function left-power right-power)
             (and (< left-power least) (exit left))
             (pop tokens)
             (setq left (list function left (parse right-power))))
            (nil (exit left))))))

(defun read-infix ()
  (do ((token (read) (read))
       (tokens nil (cons token tokens)))
      ((eq token '/})
       (setq tokens (nreverse tokens))
       (prog1 (parse 0)
              (and tokens (funcall err:argument-type (car tokens) 'read-infix))))))

(single-character "}")
(readmacro "{" 'read-infix)

(setq printlevel 0)

(print '{1 + 2 * x ^ 2 ^ n - y})

;; Braces nest, and a Lisp form may be an operand.
(defun choose (n k)
  (cond ({k < 1} 1)
        (t {(choose {n - 1} {k - 1}) * n // k})))

(print (getd 'choose))
(format "There are /s ways to choose 50 things out of 100./n" (choose 100 50))
