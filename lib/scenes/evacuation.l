;;; Three live conses lie far apart, with garbage between them.
;;;
;;; The first collection moves nothing, and finds their block fragmented. The second copies them
;;; out of it as it marks.
(let ((x nil))
  (push 1 x) (list 0 0)
  (push 2 x) (list 0 0)
  (push 3 x)
  (gc)
  x)
