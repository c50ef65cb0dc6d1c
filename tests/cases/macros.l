; The predefined macros, beyond the recorded cases.
(progn (gensym "g" 1) (defmacro one (a) a) (do ((i 0)) (t)) (autoload (unused) "file" exfile) (gensym))
;=> g0002
(let ((forms 'mine)) (defmacro peek () (list 'quote forms)) (peek))
;=> mine
(progn (defmacro empty (a)) (list (empty 1) (whatis 'empty)))
;=> (nil (defmacro empty a))
(let ((err:argument-type '(lambda (what where) (throw 'out (list what where))))) (catch 'out (one 1 2)))
;=> ((1 2) one)
(do* ((a 1 (1+ a)) (k 5) (b 0 a)) ((= a 3) (list a k b)))
;=> (3 5 3)
(do ((i 0)))
;=> error err:argument-type (((i 0)))
(defun lonely)
;=> error err:argument-type (lonely)
(macro-expand car x)
;=> error err:argument-type car
(let ((n 0)) (defconst once (incr n 1)) n)
;=> 1

; Misshapen calls
(decr n 1 2)
;=> error err:argument-type (n 1 2)
(defconst k)
;=> error err:argument-type (k)
(autoload (f) "file")
;=> error err:argument-type ((f) "file")
(setl x)
;=> error err:argument-type (x)
(defnprop a b c d)
;=> error err:argument-type (a b c d)
(declare x special)
;=> error err:argument-type (x special)

; Places
(setl (car) 1)
;=> error err:argument-type (car)
(setl (cadddr x) 1)
;=> error err:argument-type (cadddr x)
(let ((s (make-string 1 "@"))) (list (setl (bref s 7) t) s))
;=> (t "A")
(let ((o (make-object)) (tb (make-table)))
  (setl (object-get o 'k) 1)
  (setl (table-get tb "k" 0) 2)
  (list (object-get o 'k) (table-get tb "k")))
;=> (1 2)
(progn (defmacro table-get (row) `(one (cdr ,row))) (setl (table-get (list 1)) 2))
;=> (1 . 2)

; A loader that does not define the name
(progn (autoload (absent) "file" list 'extra) (absent 1))
;=> error err:undefined-function absent

; A place's macro is looked at anew at each assignment
(progn (defmacro slot (x) `(car ,x)) (defun store () (let ((c (list 1 2))) (setl (slot c) 0) c)) (store) (store))
;=> (0 2)
(progn (defmacro slot (x) `(cadr ,x)) (store))
;=> (1 0)
(progn (defmacro slot (x) (princ "expand ") `(cdr ,x)) (store) (store))
;=> expand expand (1 . 0)
