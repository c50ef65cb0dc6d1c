;;; Two symbols, a vector and two conses point to each other in both directions, and each sort has
;;; some garbage to slide over.
;;;
;;; Every one of Takahashi's eight passes has work to do.
(lets ((v (progn (symbol "dead") (vector 0) (cons 0 0) (vector 1)))
       (early (symbol "early"))
       (late (symbol "late"))
       (tail (cons early nil))
       (head (cons v tail)))
  (rplacd tail head)
  (vset v 0 late)
  (set early late)
  (set late tail)
  head)
