; The structure editor.
(defmacro typing (text form) `(let ((standard-input (inopen (string-stream ,text)))) ,form))
;=> typing
(defun edit (text (x '(p (q r) s))) (car (typing (string-append text (string 10) "q") (use x))))
;=> edit
(lets ((x '(a ("s"))) (y (typing "q" (use x))))
  (list y (eq (cadar y) (cadr x)) (eq (caadar y) (caadr x)) (typing "d 1 k" (use x)) x))
;=> (((a ("s"))) nil t nil (a ("s")))

; Looking and moving
(edit "2 p w -1 p w 0 n p l l p top w")
;=> (q r)
;=> .2
;=> r
;=> .2.2
;=> s
;=> p
;=>
;=> (p (q r) s)
(edit "p level 0 length 0 p pp" '(a (b (c)) d e))
;=> (a (b ?) d ???)
;=> (a (b (c)) d e)
;=> (a (b (c)) d e)
;=> (a (b (c)) d e)
(let ((path 'mine)) (edit "2 (list ? path) e ? top y 0"))
;=> ((q r) mine)
;=> (q r)
;=> ((q r) p (q r) s)

; A failure discards the rest of its line
(mapcar '("0 d 1" "4 d 1" "1 l" "in x" "what d 1" "y 1" "bo 1" "bi 3 2" "f z" "fn" "level x") 'edit)
;=> the whole is in no list
;=> the scope has no such element
;=> the list ends here
;=> the whole is in no list
;=> no such command; q finishes, k abandons
;=> nothing has been deleted, replaced or computed yet
;=> that is not a list
;=> the first position is after the second
;=> nothing fits
;=> nothing has been sought yet
;=> a limit is a number, or 0 for none
;=> ((p (q r) s) (p (q r) s) (p (q r) s) (p (q r) s) (p (q r) s) (p (q r) s) (p (q r) s) (p (q r) s) (p (q r) s) (p (q r) s) (p (q r) s))

; Searching
(edit "f x w fn w fn w fb (y ???) w 0 w top f (? x) w ff ? w" '((a (y x)) x (b (c x))))
;=> .1.2.2
;=> .2
;=> .3.2.2
;=> .1.2
;=> .1
;=> .1.2
;=> .2
;=> ((a (y x)) x (b (c x)))
(list (edit "d '3" '(3 1 2)) (edit "r (??? ""s"" ???) x" '(a (b "s"))) (edit "d 'a" '(a 'a)))
;=> ((1 2) (a x) (a))

; Changing
(mapcar '("i 0 x" "i -1 x" "i q x" "2 in x" "a (x)" "1 a x" "d 1" "d r" "d 2 y -1" "r 1 x y q") 'edit)
;=> ((x p (q r) s) (p (q r) s x) (p (q x r) s) (p (q r) x s) (p (q r) s x) (x (q r) s) ((q r) s) (p (q) s) (p s (q r)) (x (q p r) s))
(edit "ra x (x x)" '(x (a x) . x))
;=> 3 replaced
;=> ((x x) (a (x x)) x x)
(mapcar '("bi 2 3" "li 2" "ri 2" "bo 2" "lo 2" "ro 2" "2 d 1 d 1 i 0 x") 'edit)
;=> ((p ((q r) s)) (p ((q r) s)) ((p (q r)) s) (p q r s) ((p q r) s) (p (q r s)) (p (x) s))

; Storing back
(progn (defun f () 1) (typing "r 3 2 q" (ed f)) (typing "r 3 3 k" (ed f)) (f))
;=> 2
(let ((result '(a))) (typing "i 1 b q" (edv result)) (typing "d 1 k" (edv result)) result)
;=> (a b)
(progn (typing "a (size 1) q" (edp box)) (get 'box 'size))
;=> 1
(let ((v (vector 1 '((a))))) (typing "r 1 b q" (edl (vref v 0))) (vref v 0))
;=> (b)
(ed)
;=> error err:argument-type nil
