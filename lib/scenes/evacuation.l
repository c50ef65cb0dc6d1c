;;; Three live conses lie far apart, with garbage between them.
;;;
;;; The first collection moves nothing, and finds block 0, the words below 32, fragmented. The second
;;; copies two of them out of it as it marks. The third lies in the next block, and stays.
(let ((x nil))
  (push 1 x) (list 0 0)
  (push 2 x) (list 0 0)
  (push 3 x)
  (gc)
  x)
