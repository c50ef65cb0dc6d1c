;;; Symbolic differentiation, driven by data: each operator keeps its rule on
;;; its property list, so teaching the program a new one changes no function.

(defun derive (formula x)
  (cond ((eq formula x) 1)
        ((atom formula) 0)
        (t (apply (get (car formula) 'derivative) (cdr formula)))))

;; Variables are dynamic, so a rule sees the x of the derive that called it.
(defmacro defrule ((operator . operands) derivative)
  `(defnprop ,operator (lambda ,operands ,derivative) derivative))

(defrule (plus u v) (sum (derive u x) (derive v x)))
(defrule (times u v) (sum (product (derive u x) v) (product u (derive v x))))
(defrule (expt u n) (chain (product n (power u (sub1 n))) u))
(defrule (sin u) (chain `(cos ,u) u))
(defrule (cos u) (chain (product -1 `(sin ,u)) u))
(defrule (exp u) (chain `(exp ,u) u))
(defrule (log u) (chain (power u -1) u))

(defun chain (outer inner) (product (derive inner x) outer))

;;; These build a formula and simplify it at once. In a pattern of match, a
;;; number stands for itself and t for anything.

(defun sum (a b)
  (match (list a b)
    ((0 t) b)
    ((t 0) a)
    (t (cond ((and (numberp a) (numberp b)) (plus a b))
             ((equal a b) (product 2 a))
             (t `(plus ,a ,b))))))

(defun product (a b)
  (match (list a b)
    ((0 t) 0)
    ((t 0) 0)
    ((1 t) b)
    ((t 1) a)
    (t (cond ((not (numberp a)) (cond ((numberp b) (product b a)) (t `(times ,a ,b))))
             ((numberp b) (times a b))
             ((match b (('times c d) (and (numberp c) (product (times a c) d)))))
             (t `(times ,a ,b))))))

(defun power (base n)
  (selectq n (0 1) (1 base) (t `(expt ,base ,n))))

(setq printlevel 0)

(mapc '((times x x)
        (plus (times 3 (expt x 4)) (times a x))
        (sin (expt x 2))
        (times (exp x) (log x)))
      '(lambda (formula) (format "/s/n  -> /s/n" formula (derive formula 'x))))

;; A formula is a form, so eval computes it.
(let ((x 10))
  (format "The slope of x^30 at 10 is /s./n" (eval (derive '(expt x 30) 'x))))
