;;; Only the first key is held from outside. Its ephemeron's value is the key of a second. A third
;;; ephemeron has a value that points to its own key, which nothing else does.
;;;
;;; The second must wait until the first has been looked at, and is then woken by its key. The
;;; third waits in vain, and breaks.
(lets ((key-1 (list 1))
       (key-2 (list 2))
       (lost (list 3))
       (holder (vector 4)))
  (vset holder 1 (make-ephemeron key-1 key-2))
  (vset holder 0 (make-ephemeron key-2 'found))
  (vset holder 2 (make-ephemeron lost lost))
  (vset holder 3 key-1)
  holder)
