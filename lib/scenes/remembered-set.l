;;; A cons grows old, and is then made to point to a new one that nothing else holds.
;;;
;;; A scavenge does not look at old objects. The young cons survives only because the store put
;;; the old slot in the remembered set.
(let ((old (list 'old)))
  (gc)                            ; its survivors are old
  (cons 0 0)
  (rplacd old (list 'young))      ; the write barrier
  (gc-step)                       ; a scavenge
  old)
