;;; The program walks down a list while a collection of it is under way.
;;;
;;; After the flip only the first cons has been copied. The program may never hold a pointer into
;;; from-space, so its own read of the cdr copies the second, before the collector gets there.
(let ((x (list 1 2 3)) (y nil))
  (cons 0 0)
  (gc-step)                ; the flip
  (setq y (cdr x))         ; the barrier copies
  (gc-step)                ; the scan catches up
  (gc-step)
  y)
