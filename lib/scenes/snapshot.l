;;; While a list is being marked, the program takes its tail into a variable and cuts it off.
;;;
;;; The roots have been read already, and the marker has not come to the tail: it would never be
;;; found. The write barrier marks it as the pointer is overwritten.
(let ((x (list 1 2 3)) (y nil))
  (cons 0 0)
  (gc-step)                ; the snapshot
  (setq y (cdr x))
  (rplacd x nil)           ; the barrier marks
  (gc-step)                ; marking
  (gc-step)
  (gc-step)                ; sweeping
  y)
