; A program in the style of 1985: long progs with go, property lists, match, user macros, eval,
; apply, mapping with lambdas, strings, flonums and bignums, and no declarations. It scans and
; parses formulas, runs them three ways, multiplies polynomials, and searches a map.

(defmacro while (test . body) `(loop (or ,test (exit)) ,@body))
(defmacro if (test yes . no) `(cond (,test ,yes) (t nil ,@no)))
(defmacro for ((var from to) . body) `(do ((,var ,from (1+ ,var))) ((> ,var ,to)) ,@body))
(macro foreach (forms)
  (list 'mapc (cadr (car forms))
        (list 'function (cons 'lambda (cons (list (caar forms)) (cdr forms))))))
(defmacro mix (n) `(setq sum (remainder (plus (times sum 31) ,n) 1000003)))

; Scanning and parsing

(defun digitp (c) (and (>= c 48) (<= c 57)))
(defun letterp (c) (and (>= c 97) (<= c 122)))

(defun scan (text)
  (prog (at c start tokens value)
        (setq at 0)
   next (cond ((= at (string-length text)) (return (nreverse tokens))))
        (setq c (sref text at))
        (cond ((= c 32) (setq at (1+ at)) (go next))
              ((digitp c) (setq value 0) (go number))
              ((letterp c) (setq start at) (go name)))
        (push (getchar text at) tokens)
        (setq at (1+ at))
        (go next)
 number (setq value (+ (* value 10) (- c 48)))
        (setq at (1+ at))
        (and (< at (string-length text)) (digitp (setq c (sref text at))) (go number))
        (push value tokens)
        (go next)
   name (setq at (1+ at))
        (and (< at (string-length text)) (letterp (sref text at)) (go name))
        (push (intern (substring text start at)) tokens)
        (go next)))

(foreach (row '((+ 10 plus) (- 10 difference) (* 20 times) (// 20 quotient)))
  (putprop (car row) (cadr row) 'power)
  (putprop (car row) (caddr row) 'operation))

(defun parse (tokens) (expression 0))

(defun expression (power)
  (prog (left operator)
        (setq left (operand))
   more (cond ((null tokens) (return left)))
        (setq operator (car tokens))
        (or (and (symbolp operator) (get operator 'power) (> (get operator 'power) power))
            (return left))
        (pop tokens)
        (setq left (list (get operator 'operation) left (expression (get operator 'power))))
        (go more)))

(defun operand ()
  (let ((token (pop tokens)))
    (if (eq token '/() (prog1 (expression 0) (pop tokens)) token)))

; Algebra

(defun derivative (e)
  (match e
    (('plus a b) (list 'plus (derivative a) (derivative b)))
    (('difference a b) (list 'difference (derivative a) (derivative b)))
    (('times a b) `(plus (times ,(derivative a) ,b) (times ,a ,(derivative b))))
    (('quotient a b)
     `(quotient (difference (times ,(derivative a) ,b) (times ,a ,(derivative b))) (times ,b ,b)))
    ('x 1)
    (t 0)))

(defun simplify (e)
  (if (atom e) e
      (match (cons (car e) (mapcar (cdr e) (function simplify)))
        (('plus 0 b) b)
        (('plus a 0) a)
        (('difference a 0) a)
        (('times 0 b) 0)
        (('times a 0) 0)
        (('times 1 b) b)
        (('times a 1) a)
        (whole
         (if (and (neq (car whole) 'quotient) (every (cdr whole) (function numberp)))
             (apply (car whole) (cdr whole))
             whole)))))

(defun show (e)
  (cond ((numberp e) (number-image e))
        ((atom e) (string e))
        (t (string-append "(" (show (cadr e)) " " (substring (car e) 0 1) " " (show (caddr e)) ")"))))

; A compiler for a stack machine, and the machine

(defun assemble (e) (let ((code nil)) (emit e) (nreverse (cons '(halt) code))))

(defun emit (e)
  (cond ((numberp e) (push (list 'constant e) code))
        ((atom e) (push (list 'load) code))
        (t (foreach (part (cdr e)) (emit part))
           (push (list (car e)) code))))

(defun run (code x)
  (prog (stack instruction a b)
  fetch (setq instruction (pop code))
        (selectq (car instruction)
          (constant (push (cadr instruction) stack) (go fetch))
          (load (push x stack) (go fetch))
          (halt (return (car stack))))
        (setq b (pop stack))
        (setq a (pop stack))
        (push (selectq (car instruction)
                (plus (plus a b))
                (difference (difference a b))
                (times (times a b))
                (t (quotient a b)))
              stack)
        (go fetch)))

(defun integrate (code from to steps)
  (lets ((width (//$ (-$ to from) (float steps))) (area 0.0))
    (for (i 1 steps)
      (setq area (+$ area (*$ width (float (run code (+$ from (*$ width (float i)))))))))
    area))

; Polynomials, as lists of (exponent . coefficient) in falling order

(defun add-terms (p q)
  (prog (result c)
   next (cond ((null p) (return (nconc (nreverse result) q)))
              ((null q) (return (nconc (nreverse result) p)))
              ((> (caar p) (caar q)) (push (pop p) result))
              ((< (caar p) (caar q)) (push (pop q) result))
              (t (setq c (plus (cdar p) (cdar q)))
                 (or (zerop c) (push (cons (caar p) c) result))
                 (pop p)
                 (pop q)))
        (go next)))

(defun multiply (p q)
  (let ((product nil))
    (foreach (term p)
      (setq product
            (add-terms product
                       (mapcar q (function (lambda (other)
                                   (cons (+ (car term) (car other))
                                         (times (cdr term) (cdr other)))))))))
    product))

(defun power (p n)
  (let ((result (list (cons 0 1))))
    (while (0< n) (setq result (multiply p result) n (1- n)))
    result))

; Shortest ways on a map that is kept in property lists

(defun town (n) (intern (string-append "town" (number-image n))))

(defun make-map (size)
  (let ((towns nil))
    (for (n 0 (1- size))
      (putprop (town n)
               (mapcar '(1 7 23)
                       (function (lambda (step)
                         (cons (town (\ (+ (* n 3) step) size)) (1+ (\ (* n step) 9))))))
               'roads)
      (push (town n) towns))
    towns))

(defun enqueue (place queue)
  (cond ((or (null queue) (<= (get place 'distance) (get (car queue) 'distance)))
         (cons place queue))
        (t (rplacd queue (enqueue place (cdr queue))))))

(defun farthest (start towns)
  (prog (queue here worst)
        (foreach (place towns) (remprop place 'distance))
        (putprop start 0 'distance)
        (setq queue (list start) worst 0)
   next (or queue (return worst))
        (setq here (pop queue))
        (setq worst (max worst (get here 'distance)))
        (foreach (road (get here 'roads))
          (let ((length (+ (get here 'distance) (cdr road))) (known (get (car road) 'distance)))
            (cond ((or (null known) (< length known))
                   (putprop (car road) length 'distance)
                   (setq queue (enqueue (car road) (delq (car road) queue)))))))
        (go next)))

; Patterns with segments, and rules that are found through properties

(defun fits (pattern words found)
  (cond ((null pattern) (and (null words) (throw 'fit (reverse found))))
        ((eq (car pattern) '*)
         (do ((taken nil (cons (pop words) taken))) (nil)
           (fits (cdr pattern) words (cons (reverse taken) found))
           (or words (exit))))
        ((and words (eq (car pattern) (car words))) (fits (cdr pattern) (cdr words) found))))

(defprop need ((* i need *) (lambda (before what) `(why do you need ,@what))) rule)
(defprop am ((* i am * because *) (lambda (before how why) `(,@why makes you ,@how))) rule)
(defprop you ((* you * me) (lambda (before verb) `(do i really ,@verb you))) rule)

(defun reply (sentence)
  (prog (parts rule)
        (foreach (word sentence)
          (and (setq rule (get word 'rule))
               (setq parts (catch 'fit (fits (car rule) sentence nil) nil))
               (return (apply (cadr rule) parts))))
        (return '(go on))))

(setq formulas '("x * x * x + 3 * x * x - 12 * x + 7"
                 "(x + 1) * (x + 2) * (x + 3) / (x * x + 5)"
                 "(2 * x - 1) * (x * (x * (x + 4) + 9) + 16) - 250")
      sentences '((these days it seems that i need a much larger heap)
                  (i think that i am rather slow because my lists are long)
                  (sometimes i feel that you never listen to me)
                  (the weather in tokyo is fine today))
      towns (make-map 120))

(defun work ()
  (let ((sum 0))
    (for (round 1 40)
      (foreach (text formulas)
        (lets ((slope (simplify (derivative (derivative (parse (scan text)))))) (x round))
          (mix (string-length (show slope)))
          (mix (eval slope))
          (mix (run (assemble slope) (times round 100000007)))
          (mix (fix (integrate (assemble slope) 0.0 (float round) 8)))))
      (for (turn 1 10)
        (foreach (sentence sentences) (mix (length (reply sentence)))))
      (mix (farthest (nth round towns) towns)))
    (for (n 20 26)
      (foreach (term (power '((3 . 2) (1 . -3) (0 . 5)) n)) (mix (remainder (cdr term) 1009))))
    sum))
