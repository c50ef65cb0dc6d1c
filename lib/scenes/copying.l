;;; A small tree in which two branches share a leaf, with garbage between the conses.
;;;
;;; The shared leaf is copied once: the second pointer to it finds a forwarding address. The
;;; garbage is never looked at.
(lets ((leaf (cons 'x 'y))
       (left (progn (cons 0 0) (cons leaf 1)))
       (right (cons 2 leaf)))
  (cons left right))
