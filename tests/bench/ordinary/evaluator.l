; An evaluator for a small functional language, written with match. Environments are association lists.

(declare (*functions*) special)

(setq *functions*
      '((fib (n) (if (< n 2) n (+ (call fib (- n 1)) (call fib (- n 2)))))
        (gcd (a b) (if (< b 1) a (let r (rem a b) (call gcd b r))))
        (sum (n total) (if (< n 1) total (call sum (- n 1) (+ total (call gcd 5040 n)))))))

(defun evaluate (form env)
  (cond ((fixp form) form)
        ((symbolp form) (cdr (assq form env)))
        (t (match form
             (('if test yes no) (evaluate (cond ((evaluate test env) yes) (t no)) env))
             (('let name value body) (evaluate body (cons (cons name (evaluate value env)) env)))
             (('call name . arguments) (invoke (assq name *functions*) arguments env))
             (('+ a b) (+ (evaluate a env) (evaluate b env)))
             (('- a b) (- (evaluate a env) (evaluate b env)))
             (('rem a b) (\ (evaluate a env) (evaluate b env)))
             (('< a b) (< (evaluate a env) (evaluate b env)))
             (t (print (list 'unknown form)))))))

(defun invoke (definition arguments env)
  (do ((names (cadr definition) (cdr names))
       (rest arguments (cdr rest))
       (frame nil (cons (cons (car names) (evaluate (car rest) env)) frame)))
      ((null names) (evaluate (caddr definition) frame))))

(defun work ()
  (do ((i 0 (1+ i)) (total (evaluate '(call fib 24) nil) (+ total (evaluate '(call sum 400 0) nil))))
      ((= i 20) total)))

(setq functions '(evaluate invoke work))
