;;; An evaluator for a small functional language. Environments are association lists.

(defvar *functions*
  '((fib (n) (if (< n 2) n (+ (call fib (- n 1)) (call fib (- n 2)))))
    (gcd (a b) (if (< b 1) a (let r (rem a b) (call gcd b r))))
    (sum (n total) (if (< n 1) total (call sum (- n 1) (+ total (call gcd 5040 n)))))))

(defun evaluate (form env)
  (cond ((integerp form) form)
        ((symbolp form) (cdr (assoc form env)))
        (t (case (car form)
             (if (destructuring-bind (test yes no) (cdr form) (evaluate (if (evaluate test env) yes no) env)))
             (let (destructuring-bind (name value body) (cdr form)
                    (evaluate body (acons name (evaluate value env) env))))
             (call (invoke (assoc (cadr form) *functions*) (cddr form) env))
             (+ (+ (evaluate (cadr form) env) (evaluate (caddr form) env)))
             (- (- (evaluate (cadr form) env) (evaluate (caddr form) env)))
             (rem (rem (evaluate (cadr form) env) (evaluate (caddr form) env)))
             (< (< (evaluate (cadr form) env) (evaluate (caddr form) env)))
             (t (print (list 'unknown form)))))))

(defun invoke (definition arguments env)
  (do ((names (cadr definition) (cdr names))
       (rest arguments (cdr rest))
       (frame nil (acons (car names) (evaluate (car rest) env) frame)))
      ((null names) (evaluate (caddr definition) frame))))

(defun work ()
  (do ((i 0 (1+ i)) (total (evaluate '(call fib 24) nil) (+ total (evaluate '(call sum 400 0) nil))))
      ((= i 20) total)))
