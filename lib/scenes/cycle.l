;;; A circular list of three conses, two of which share one more, with garbage between them.
;;;
;;; Watch the marker go round the ring with no stack: the pointers that it has followed point
;;; backwards, until it returns. The marks keep it from going round twice.
(lets ((shared (cons 'x 'y))
       (last (progn (cons 1 2) (list shared)))
       (middle (cons 'b last))
       (ring (progn (cons 3 4) (cons shared middle))))
  (rplacd last ring)
  ring)
