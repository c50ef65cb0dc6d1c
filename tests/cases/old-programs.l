; Corners that programs of the 1980s lean on. The values follow from the language's description;
; they are not a recording.

; Nested backquotes: ,,@ and ,@,@ stand for any number of forms, wherever they are.
(setq a 1 b 2 names '(a b) none nil lists '((list 1 2) (list 3)) outer '(names none names))
;=> (names none names)
(mapcar (list ``(p ,,@names q) ``(,,@names . q) ``(,,@names ,@names) ``(,,@none . q) ``(,,@none ,b)) 'eval)
;=> ((p 1 2 q) (1 2 . q) (1 2 a b) q (2))
(mapcar (list ``(p ,@,@lists) ``(,@,@lists q) ``(p ,@,@none) ``(p . ,,@lists)) 'eval)
;=> ((p 1 2 3) (1 2 3 q) (p) (p 1 2 3))
(eval (eval ```(,,@,@outer . q)))
;=> (1 2 1 2 . q)
(eval (eval ```(,,,@'('a 'b) . q)))
;=> (1 2 . q)
(defmacro abbreviate (short long) `(defmacro ,short forms `(,',long ,@forms)))
;=> abbreviate
(list (abbreviate gather list) (gather a b))
;=> (gather (1 2))

; Backquote works with a program's own append of two lists.
(defun append (x y) (cond ((atom x) y) (t (cons (car x) (append (cdr x) y)))))
;=> append
`(,@names 0 ,@names ,@none ,a ,@names)
;=> (a b 0 a b 1 a b)

; Reading with changed tables.
(defun parse (text) (read (inopen (string-stream text))))
;=> parse
(let ((readtable (vector 256 readtable)) (macrotable (vector 256 macrotable)))
  (mapc '(("[" "(") ("]" ")") ("|" ".") ("%" ";") ("\" "/") ("/" "a"))
        '(lambda (pair)
           (vset readtable (character (car pair)) (vref default-readtable (character (cadr pair))))))
  (single-character "!")
  (readmacro "?" '(lambda () (list 'var (read))))
  (parse "[a!b/c \( ?x |d] % the end"))
;=> (a ! b//c /( (var x) . d)
(let ((intern '(lambda (name) (intern (translate name lower-case))))) (parse "(DEFUN Foo NIL)"))
;=> (defun foo nil)
(exstr "(print (read)) taken (print (readline)) and this")
;=> taken
;=> " and this"
;=> nil

; A macro that overwrites its own call is expanded once, however hot the caller gets.
(progn (setq expansions 0)
       (defun total (n) (do ((i 0 (1+ i)) (sum 0 (+ sum (twice (car (list i)))))) ((= i n) sum)))
       (macro twice (forms)
         (cond ((consp (cdr forms)) (cadr forms))
               (t (incr expansions 1)
                  (let ((g (gensym))) (cadr (rplacd forms `((let ((,g ,(car forms))) (+ ,g ,g)))))))))
       (list (total 50) (total 50) expansions))
;=> (2450 2450 1)

; The predefined macros outlive the names of the control structures.
(defmacro swap (x y) `(setq ,x ,y ,y ,x))
;=> swap
(progn (defun match (pattern datum) (equal pattern datum))
       (defun loop (n) (list 'looped n))
       (setq old-exit (getd 'exit))
       (defun exit () 'bye)
       (defun lets () 'go)
       (macro function (forms) ''closure))
;=> function
(progn (swap a b) (list a b (match 1 1) (whatis 'swap)))
;=> (2 1 t (defmacro swap x y))
(defun upto (n) (do* ((i n (1- i)) (all nil (cons i all))) ((0= i) (list all (loop i) (exit)))))
;=> upto
(list (upto 2) (total 3) (compile upto) (upto 2))
;=> (((0 1) (looped 0) bye) 6 (upto) ((0 1) (looped 0) bye))
(putd 'exit old-exit)
;=> exit

; A function that a predefined macro calls is the program's to replace.
(progn (putd '+ (getd 'plus)) (setq a 1.5) (incr a 1))
;=> +0.2500000^+01
