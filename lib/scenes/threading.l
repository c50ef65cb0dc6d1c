;;; Three conses: the middle one is pointed to from below and from above. Garbage lies before them.
;;;
;;; A pointer that leads upward is updated in the first scan, and one that leads downward in the
;;; second, just before its object moves.
(lets ((low (progn (cons 0 0) (cons 1 nil)))
       (middle (cons 2 nil))
       (high (progn (cons 0 0) (cons 3 middle))))
  (rplacd low middle)
  (rplacd middle high)
  low)
