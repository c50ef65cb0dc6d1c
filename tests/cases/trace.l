; Tracing, beyond the recorded cases.
(progn (defun leave (x) (exit x)) (defun same (x) x) (trace leave same))
;=> (leave same)
(same (loop (leave 1)))
;=> +leave#1: (1)
;=> +same#1: (1)
;=> -same#1: 1
;=> 1
(progn (defun same (x) 'new) (untrace same) (same 1))
;=> new
(progn (defun peek () (list depth name test)) (trace-when test peek))
;=> (peek)
(let ((depth 'd) (name 'n)) (list (let ((test nil)) (peek)) (let ((test t)) (peek))))
;=> +peek#1: nil
;=> -peek#1: (d n t)
;=> ((d n nil) (d n t))
(progn (defmacro twice (x) (list 'list x x)) (trace twice) (twice 1) (untrace twice) (whatis 'twice))
;=> +twice#1: ((1))
;=> -twice#1: (list 1 1)
;=> (defmacro twice x)
(list (trace do) (trace) (untrace never-defined))
;=> do cannot be traced
;=> ((do) nil (never-defined))
(trace cond)
;=> error err:undefined-function cond
(progn (defun id (x) x) (trace id) (compile id) (untrace id) (revert id) (untrace id) (id 1))
;=> 1
