;;; Shortest paths with a leftist heap. Records and loops are the programmer's own macros.

(defmacro field (name node) `(svref ,node ,(position name '(key item rank left right))))

(defmacro until (test &body body)
  (let ((done (gensym)))
    `(catch ',done (loop (when ,test (throw ',done nil)) ,@body))))

(defun rank-of (node) (if node (field rank node) 0))

(defun meld (a b)
  (cond ((null a) b)
        ((null b) a)
        ((< (field key b) (field key a)) (meld b a))
        (t (let ((low (meld (field right a) b)) (high (field left a)))
             (when (< (rank-of high) (rank-of low)) (rotatef low high))
             (setf (field left a) high (field right a) low (field rank a) (1+ (rank-of low)))
             a))))

(defun single (key item) (vector key item 1 nil nil))

(defun work ()
  (let ((distances (make-array 30000 :initial-element nil)) (queue (single 0 0)) (total 0))
    (until (null queue)
      (let ((distance (field key queue)) (place (field item queue)))
        (setq queue (meld (field left queue) (field right queue)))
        (unless (svref distances place)
          (setf (svref distances place) distance)
          (setq total (rem (+ total distance) 1000003))
          (dolist (step '(1 7 113))
            (let ((next (rem (+ (* place step) step) 30000)))
              (setq queue (meld queue (single (+ distance 1 (rem next 17)) next))))))))
    total))
