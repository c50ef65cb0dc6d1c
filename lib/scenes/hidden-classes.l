;;; An object does not say which of its words are pointers: its layout does, by way of a property
;;; map. Those meta-objects are in the heap too. Of two objects, one is garbage with its class.
;;;
;;; Fusuma threads the object while its layout can still be read, and only then the meta-objects.
;;; The two sorts slide apart, like the sliding doors that it is named after.
(setq classes (list (object 'z 0) (object 'x 0)))

(progn (object 'z 0)
       (object 'x (cons 1 2)))
