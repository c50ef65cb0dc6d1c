;;; Nothing points to the vector itself: only a reference to its slot 1 keeps it alive.
;;;
;;; The marker must find the header from the middle, and the reference must follow the vector
;;; when that slides over the dead one.
(progn (vector 1)
       (let ((v (vector 3)))
         (vset v 0 (cons 'a 'b))
         (vset v 1 'here)
         (list (reference v 1))))
