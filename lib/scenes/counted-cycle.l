;;; The program drops two structures: a plain list, and two conses that point to each other.
;;;
;;; The list's counts fall to zero, one after the other, and a step frees it. The counts in the
;;; cycle stay at 1 for ever. Only the backup trace at the end can free it.
(let ((kept (list 'kept)) (chain (list 1 2)) (ring (list 'a 'b)))
  (rplacd (cdr ring) ring)
  (gc-step)                ; all is held by roots
  (setq chain nil)
  (setq ring nil)
  (gc-step)                ; frees the list, but not the cycle
  kept)
